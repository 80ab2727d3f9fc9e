/* `dimsim exec --vhost-user`, with the front end of verif/linux. */
#include "test_exec.h"

#include "base/error.h"

#define SOCKET scratch_path("s")
#define GUEST(...)                                                                                 \
    (needs_linux(), DIMSIM("exec", "--chip", "pca9532", "--record", RECORD, "--fail-dir",          \
                           scratch_path("fail"), "--vhost-user", SOCKET, __VA_ARGS__))
#define FRONT_END(name) "--", built("vhost-front-end"), SOCKET, name

TEST(ExecGuest, RequestsReachTheChips)
{
    const struct run run = GUEST(FRONT_END("good"));
    assert_status(run, 0);
    assert_string_equal(run.out, "features 1 70000001\n"
                                 "write: status 0, 1 written, 16 55\n"
                                 "read: status 0, 3 written, 55 01\n"
                                 "probe: status 0, 1 written, 00 00\n"
                                 "after nobody: status 1, 1 written, 06 02\n"
                                 "unknown flag: status 1, 1 written, 00 00\n"
                                 "long: status 1, 2147483649 written, 00 00\n"
                                 "unended: status 0, 1 written, 03 00\n"
                                 "direct: status 0, 5 written, 80 80\n"
                                 "next kick at 0\n");
    assert_contains(run.err, "  led0   on\n");
    assert_contains(run.err, " clocks compared\n");
    assert_contains(file_text(RECORD), "\nw1@0x60 0x16 r2 = 0x55 0x01\nwait ");
    assert_status(DIMSIM("run", RECORD), 0);
    assert_int_not_equal(access(SOCKET, F_OK), 0);
}

TEST(ExecGuest, ADesignWithAFaultFailsTheRun)
{
    const struct run run = GUEST("--dut", built("faults/dark.so"), FRONT_END("good"));
    assert_status(run, 1);
    assert_contains(run.err, "  pca9532@0x60: led");
}

TEST(ExecGuest, EachMistakeIsNamedAndEndsTheGuest)
{
    static const char *const cases[][2] = {
        {"version", "not of version 1"},
        {"huge", "GET_FEATURES: 2147483648 bytes are too many"},
        {"unknown", "request 99 is not supported"},
        {"short", "SET_FEATURES: it has 0 bytes, not 8"},
        {"cut", "went in the middle of a message"},
        {"packed", "packed rings"},
        {"unshared", "1 regions came in 40 bytes with 0 descriptors"},
        {"region", "region 0 does not fit in its file"},
        {"sizeless", "before it had a size"},
        {"size", "7 is not a power of 2"},
        {"queue", "there is no queue 1"},
        {"ring", "a ring at 0x1044 is outside"},
        {"index", "the available index went from 65533 to 6"},
        {"head", "descriptor 13 is beyond its table of 8"},
        {"next", "descriptor 3 is beyond its table of 3"},
        {"table", "an indirect table has a length of 47"},
        {"nested", "nested"},
        {"loop", "a chain loops"},
        {"order", "a readable buffer after a writable one"},
        {"direction", "a buffer for the other direction"},
        {"header", "no room for its header"},
        {"status", "no room for its status"},
        {"address", "address 0x1000 is outside the guest's memory"},
        {"end", "is outside the guest's memory"},
        {"wrap", "runs past the last address"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const struct run run = GUEST(FRONT_END(cases[i][0]));
        assert_status(run, 2);
        assert_contains(run.err, cases[i][1]);
        assert_lacks(file_text(RECORD), "@");
    }
}

TEST(ExecGuest, TellsOfAGuestThatDiesOrNeverComes)
{
    struct run run = GUEST(FRONT_END("dies"));
    assert_status(run, 128 + 9);
    assert_contains(run.err, "vhost-front-end died: Killed");
    run = GUEST("--", "true");
    assert_status(run, 0);
    assert_contains(run.err, "warning: the command never started the adapter on ");
}

TEST(ExecGuest, ReplacesOnlyASocketThatWasLeftBehind)
{
    assert_status(GUEST("--", "sh", "-c", "kill -KILL $PPID"), 128 + 9);
    assert_int_equal(access(SOCKET, F_OK), 0);
    assert_status(GUEST("--", "true"), 0);
    scratch_file("s", "mine");
    assert_status(GUEST("--", "true"), 2);
    assert_string_equal(file_text(SOCKET), "mine");
}
