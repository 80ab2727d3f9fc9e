/* What i2c-dev keeps from open() to the last close(). */
#ifndef FLOWS_OPEN_FILE_H
#define FLOWS_OPEN_FILE_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

struct open_file {
    ino_t inode; /* of what stands for it in the program */
    bool readable, writable;
    uint16_t address;
    bool ten_bit, pec;
};

struct open_files {
    void *tree;
};

void open_file_add(struct open_files *files, struct open_file file);
/* NULL if there is none. It stays where it is until all are freed. */
struct open_file *open_file_find(const struct open_files *files, ino_t inode);
void open_files_free(struct open_files *files);

#endif
