/*
 * The one place that reads text files. It streams, and undoes what editors and exporters do:
 * gzip, a byte-order mark, UTF-16 and UTF-32 (which arrive as UTF-8), and CRLF or CR line ends.
 * Errors name the file.
 */
#ifndef BASE_INPUT_H
#define BASE_INPUT_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

#define INPUT_MAX_LINE (1u << 20)

struct input;

struct input *input_open(const char *path, struct error *error);
/* The same for an open descriptor, which the input then owns, even if it fails. */
struct input *input_adopt(int descriptor, const char *path, struct error *error);
void input_close(struct input *input);

/* Gives the next block, line ends untouched, valid until the next call. `*size` is 0 at the end. */
bool input_block(struct input *input, const char **block, size_t *size, struct error *error);
/* The same, but leaves the block to be read again. */
bool input_peek(struct input *input, const char **block, size_t *size, struct error *error);
/* Gives the next line without its end, valid until the next call. `*line` is NULL at the end. */
bool input_line(struct input *input, char **line, struct error *error);
/* Of the line last given, from 1. */
unsigned long input_line_number(const struct input *input);

/* May change `line`. If it fails, its error gains the file and the line's number. */
typedef bool line_reader(void *context, char *line, struct error *error);
/* Opens the file, and gives each of its lines to `read`. */
bool input_each_line(const char *path, line_reader *read, void *context, struct error *error);

/* For files whose lines each start with a keyword: the test plan, and the waivers. */

/* Cuts the first word off `*rest`. It is empty at the end. */
char *take_word(char **rest);
/* The same for a whole line, whose end it trims. NULL for a blank line or a comment. */
const char *take_keyword(char **rest);

/* The CRC-32 of `sum`'s bytes and then the file's, as they are stored. Start from 0. */
uint32_t file_checksum(uint32_t sum, const char *path);

#endif
