#include "base/input.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#define BLOCK  (1u << 16)
#define BLANKS " \t"

struct input {
    char *path;
    gzFile file;
    const char *encoding; /* NULL when there is nothing to convert */
    iconv_t converter;
    char raw[BLOCK], converted[2 * BLOCK];
    size_t raw_size; /* read, but not yet given out */
    const char *rest;
    size_t rest_size; /* of the block that input_line() is in */
    char *line;
    size_t line_capacity;
    unsigned long line_number;
    bool after_cr;
};

static bool fill(struct input *input, struct error *error)
{
    const int got =
        gzread(input->file, input->raw + input->raw_size, (unsigned)(BLOCK - input->raw_size));
    int code;
    gzerror(input->file, &code);
    if (code == Z_ERRNO)
        return FAIL(error, "%s: %s", input->path, strerror(errno));
    if (got < 0 || code != Z_OK)
        return FAIL(error, "%s: the gzip data is %s", input->path,
                    code == Z_BUF_ERROR ? "cut short" : "damaged");
    input->raw_size += (size_t)got;
    return true;
}

static void detect_encoding(struct input *input)
{
    static const struct {
        const char *mark;
        size_t size;
        const char *encoding;
    } marks[] = {
        {"\xef\xbb\xbf", 3, NULL},       {"\xff\xfe\0\0", 4, "UTF-32LE"},
        {"\0\0\xfe\xff", 4, "UTF-32BE"}, {"\xff\xfe", 2, "UTF-16LE"},
        {"\xfe\xff", 2, "UTF-16BE"},
    };
    char *const raw = input->raw;
    for (size_t i = 0; i < COUNT(marks); i++) {
        if (input->raw_size >= marks[i].size && !memcmp(raw, marks[i].mark, marks[i].size)) {
            input->raw_size -= marks[i].size;
            memmove(raw, raw + marks[i].size, input->raw_size);
            input->encoding = marks[i].encoding;
            return;
        }
    }
    /* Unmarked UTF-16 shows in its ASCII characters. */
    if (input->raw_size >= 4 && !raw[0] != !raw[1] && !raw[0] == !raw[2] && !raw[1] == !raw[3])
        input->encoding = raw[0] ? "UTF-16LE" : "UTF-16BE";
}

static bool begin(struct input *input, int descriptor, struct error *error)
{
    input->file = gzdopen(descriptor, "rb");
    if (!input->file)
        return FAIL(error, "%s: %s", input->path, strerror(errno));
    if (!fill(input, error))
        return false;
    detect_encoding(input);
    if (!input->encoding)
        return true;
    input->converter = iconv_open("UTF-8", input->encoding);
    if ((intptr_t)input->converter != -1)
        return true;
    error_set(error, "%s: this system cannot convert %s", input->path, input->encoding);
    input->encoding = NULL;
    return false;
}

struct input *input_open(const char *path, struct error *error)
{
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor >= 0)
        return input_adopt(descriptor, path, error);
    error_set(error, "%s: %s", path, strerror(errno));
    return NULL;
}

struct input *input_adopt(int descriptor, const char *path, struct error *error)
{
    struct input *const input = allocate(1, sizeof *input);
    input->path = format_text("%s", path);
    if (begin(input, descriptor, error))
        return input;
    input_close(input);
    return NULL;
}

void input_close(struct input *input)
{
    if (!input)
        return;
    if (input->encoding)
        iconv_close(input->converter);
    gzclose(input->file);
    free(input->line);
    free(input->path);
    free(input);
}

static bool next_block(struct input *input, const char **block, size_t *size, struct error *error)
{
    if (!fill(input, error))
        return false;
    if (!input->encoding || !input->raw_size) {
        *block = input->raw;
        *size = input->raw_size;
        input->raw_size = 0;
        return true;
    }
    char *from = input->raw, *to = input->converted;
    size_t room = sizeof input->converted;
    /* A character that the block's end cuts in two stays behind for the next call. */
    iconv(input->converter, &from, &input->raw_size, &to, &room);
    memmove(input->raw, from, input->raw_size);
    *block = input->converted;
    *size = sizeof input->converted - room;
    return *size || FAIL(error, "%s: not valid %s text", input->path, input->encoding);
}

bool input_peek(struct input *input, const char **block, size_t *size, struct error *error)
{
    if (!input->rest_size && !next_block(input, &input->rest, &input->rest_size, error))
        return false;
    *block = input->rest;
    *size = input->rest_size;
    return true;
}

bool input_block(struct input *input, const char **block, size_t *size, struct error *error)
{
    const bool read = input_peek(input, block, size, error);
    input->rest_size = 0;
    return read;
}

bool input_line(struct input *input, char **line, struct error *error)
{
    size_t length = 0;
    input->line_number++;
    for (;;) {
        if (!input->rest_size && !next_block(input, &input->rest, &input->rest_size, error))
            return false;
        input->line = reserve(input->line, &input->line_capacity, length + 1, 1);
        input->line[length] = '\0';
        *line = length || input->rest_size ? input->line : NULL;
        if (!input->rest_size)
            return true;

        const char c = *input->rest++;
        input->rest_size--;
        const bool ends_crlf = c == '\n' && input->after_cr;
        input->after_cr = c == '\r';
        if (ends_crlf)
            continue;
        if (c == '\n' || c == '\r')
            return true;
        if (!c)
            return FAIL(error, "%s:%lu: a NUL byte: this is not a text file", input->path,
                        input->line_number);
        if (length == INPUT_MAX_LINE)
            return FAIL(error, "%s:%lu: the line is longer than the limit of %u bytes", input->path,
                        input->line_number, INPUT_MAX_LINE);
        input->line[length++] = c;
    }
}

unsigned long input_line_number(const struct input *input)
{
    return input->line_number;
}

bool input_each_line(const char *path, line_reader *read, void *context, struct error *error)
{
    struct input *const input = input_open(path, error);
    bool good = input != NULL;
    for (char *line; good && (good = input_line(input, &line, error)) && line;)
        if (!(good = read(context, line, error)))
            error_locate(error, path, input->line_number);
    input_close(input);
    return good;
}

char *take_word(char **rest)
{
    char *const word = *rest + strspn(*rest, BLANKS);
    char *const end = word + strcspn(word, BLANKS);
    *rest = end + strspn(end, BLANKS);
    *end = '\0';
    return word;
}

const char *take_keyword(char **rest)
{
    for (size_t length = strlen(*rest); length && strchr(BLANKS, (*rest)[length - 1]);)
        (*rest)[--length] = '\0';
    const char *const keyword = take_word(rest);
    return *keyword && *keyword != '#' ? keyword : NULL;
}

uint32_t file_checksum(uint32_t sum, const char *path)
{
    FILE *const file = fopen(path, "re");
    Bytef block[BUFSIZ];
    for (size_t size; file && (size = fread(block, 1, sizeof block, file));)
        sum = (uint32_t)crc32_z(sum, block, size);
    if (file)
        fclose(file);
    return sum;
}
