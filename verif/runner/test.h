/*
 * CMocka tests that register themselves, for a runner that speaks like GoogleTest. Each test runs
 * in a process of its own, from the top of the tree, and its output is shown only if it fails.
 *
 *     TEST(Suite, Name)
 *     {
 *         assert_int_equal(2 + 2, 4);
 *     }
 */
#ifndef RUNNER_TEST_H
#define RUNNER_TEST_H

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#undef stop /* a macro of CMocka 2, and a word that I2C cannot do without */

void test_register(const char *suite, const char *name, void (*body)(void));

#define TEST(suite, name)                                                                          \
    static void suite##_##name(void);                                                              \
    __attribute__((constructor)) static void register_##suite##_##name(void)                       \
    {                                                                                              \
        test_register(#suite, #name, suite##_##name);                                              \
    }                                                                                              \
    static void suite##_##name(void)

/* Strings that these return last until the test ends. */

/* A path in a folder that belongs to this test and is removed after it. */
const char *scratch_path(const char *name);
const char *scratch_file(const char *name, const char *text);
const char *scratch_bytes(const char *name, const void *bytes, size_t size);
const char *file_text(const char *path);
/* A path in the build folder. */
const char *built(const char *name);

/*
 * For the parts that some systems cannot have. Unless `present`, the test ends as skipped, and the
 * runner names the package. With NO_SKIP set, that fails it.
 */
void needs(bool present, const char *package);
bool on_path(const char *program);
#define NEEDS_SIGROK() needs(on_path("sigrok-cli") && on_path("unzip"), "sigrok-cli and unzip")

struct run {
    int status;
    const char *out, *err;
};

struct run run_program(const char *const argv[]);
#define RUN(...)    run_program((const char *const[]){__VA_ARGS__, NULL})
#define DIMSIM(...) RUN(built("dimsim"), __VA_ARGS__)

void check_contains(const char *text, const char *part, bool wanted, const char *file, int line);
void check_status(struct run run, int status, const char *file, int line);
#define assert_contains(text, part) check_contains(text, part, true, __FILE__, __LINE__)
#define assert_lacks(text, part)    check_contains(text, part, false, __FILE__, __LINE__)
#define assert_status(run, status)  check_status(run, status, __FILE__, __LINE__)

#endif
