#include "flows/linux/open_file.h"

#include "base/memory.h"

#include <search.h>
#include <stdlib.h>

static int compare_inodes(const void *a, const void *b)
{
    const struct open_file *const first = a, *const second = b;
    return (first->inode > second->inode) - (first->inode < second->inode);
}

void open_file_add(struct open_files *files, struct open_file file)
{
    struct open_file *const kept = allocate(1, sizeof *kept);
    *kept = file;
    tsearch(kept, &files->tree, compare_inodes);
}

struct open_file *open_file_find(const struct open_files *files, ino_t inode)
{
    struct open_file *const *const found =
        tfind(&(struct open_file){.inode = inode}, &files->tree, compare_inodes);
    return found ? *found : NULL;
}

void open_files_free(struct open_files *files)
{
    tdestroy(files->tree, free);
}
