/* The one file that touches umockdev. Its thread only passes calls on to the caller of serve(). */
#include "flows/linux/testbed_plugin.h"

#include <linux/i2c-dev.h>
#include <poll.h>
#include <umockdev.h>
#include <unistd.h>

#define MAX_BLOCKS (I2C_RDWR_IOCTL_MAX_MSGS + 3) /* with the argument, its struct and the list */

struct testbed {
    UMockdevTestbed *mock;
    UMockdevIoctlBase *handler;
    int calls_out, calls_in;
};

struct waiting_call {
    struct call call;
    UMockdevIoctlClient *client;
    UMockdevIoctlData *blocks[MAX_BLOCKS]; /* the copies of the program's memory */
    size_t count;
};

static void *fetch(struct call *call, const void *pointer, size_t size)
{
    struct waiting_call *const waiting = (struct waiting_call *)call;
    for (size_t i = 0; i < waiting->count && waiting->count < MAX_BLOCKS; i++) {
        const uintptr_t offset = (uintptr_t)pointer - (uintptr_t)waiting->blocks[i]->data;
        if (offset >= (uintptr_t)waiting->blocks[i]->data_len)
            continue;
        UMockdevIoctlData *const block =
            umockdev_ioctl_data_resolve(waiting->blocks[i], offset, size, NULL);
        if (!block)
            return NULL;
        waiting->blocks[waiting->count++] = block;
        return block->data;
    }
    return NULL;
}

/* umockdev gives zeros for what a dying program did not send, but fails when it next asks. */
static bool alive(struct call *call)
{
    const struct waiting_call *const waiting = (struct waiting_call *)call;
    return umockdev_ioctl_data_reload(waiting->blocks[waiting->count - 1], NULL);
}

static struct open_file *file_of(UMockdevIoctlClient *client)
{
    static const char key[] = "open-file";
    if (!g_object_get_data(G_OBJECT(client), key))
        g_object_set_data_full(G_OBJECT(client), key, g_malloc0(sizeof(struct open_file)), g_free);
    return g_object_get_data(G_OBJECT(client), key);
}

static gboolean pass_on(const struct testbed *testbed, UMockdevIoctlClient *client,
                        struct call call)
{
    UMockdevIoctlData *const argument = umockdev_ioctl_client_get_arg(client);
    call.file = file_of(client);
    call.request = (unsigned)umockdev_ioctl_client_get_request(client);
    call.data = call.kind == CALL_IOCTL || argument->client_addr ? argument->data : NULL;
    call.size = (size_t)argument->data_len;
    call.fetch = fetch;
    call.alive = alive;
    const struct waiting_call waiting = {call, g_object_ref(client), {g_object_ref(argument)}, 1};
    return write(testbed->calls_in, &waiting, sizeof waiting) == sizeof waiting;
}

static gboolean on_ioctl(const struct testbed *testbed, UMockdevIoctlClient *client)
{
    return pass_on(testbed, client, (struct call){.kind = CALL_IOCTL});
}

static gboolean on_read(const struct testbed *testbed, UMockdevIoctlClient *client)
{
    return pass_on(testbed, client, (struct call){.kind = CALL_READ});
}

static gboolean on_write(const struct testbed *testbed, UMockdevIoctlClient *client)
{
    return pass_on(testbed, client, (struct call){.kind = CALL_WRITE});
}

static bool take_call(const struct testbed *testbed, struct waiting_call *waiting)
{
    struct pollfd pipe = {.fd = testbed->calls_out, .events = POLLIN};
    return poll(&pipe, 1, 0) > 0 && read(pipe.fd, waiting, sizeof *waiting) == sizeof *waiting;
}

static void drop_call(struct waiting_call *waiting)
{
    for (size_t i = 0; i < waiting->count; i++)
        g_object_unref(waiting->blocks[i]);
    g_object_unref(waiting->client);
}

static void serve(struct testbed *testbed, call_handler *handler, void *context)
{
    struct waiting_call waiting;
    if (!take_call(testbed, &waiting))
        return;
    const long result = handler(context, &waiting.call);
    umockdev_ioctl_client_complete(waiting.client, result < 0 ? -1 : result,
                                   result < 0 ? (int)-result : 0);
    drop_call(&waiting);
}

static void close_testbed(struct testbed *testbed)
{
    g_object_unref(testbed->mock);
    for (struct waiting_call waiting; take_call(testbed, &waiting);)
        drop_call(&waiting);
    g_object_unref(testbed->handler);
    g_free(testbed);
}

/* umockdev complains of every program that is killed in a call, which is no fault here. */
static void log_fatal_only(const char *domain, GLogLevelFlags level, const char *text, void *unused)
{
    if (level & G_LOG_FLAG_FATAL)
        g_log_default_handler(domain, level, text, unused);
}

static bool add_device(struct testbed *testbed, GError **error)
{
    g_free(umockdev_testbed_add_device(testbed->mock, "i2c-dev", BUS_NAME, NULL, "name", "dimsim\n",
                                       "dev", "89:1", NULL, "DEVNAME", BUS_NODE, NULL));
    g_autofree char *root = umockdev_testbed_get_root_dir(testbed->mock);
    g_autofree char *node = g_strconcat(root, BUS_NODE, NULL);
    return g_file_set_contents_full(node, "", 0, G_FILE_SET_CONTENTS_NONE, 0660, error) &&
           umockdev_testbed_attach_ioctl(testbed->mock, BUS_NODE, testbed->handler, error);
}

static struct testbed *open_testbed(const int calls[2], char **cause)
{
    g_log_set_default_handler(log_fatal_only, NULL);
    struct testbed *const testbed = g_malloc(sizeof *testbed);
    *testbed =
        (struct testbed){umockdev_testbed_new(), umockdev_ioctl_base_new(), calls[0], calls[1]};
    g_signal_connect_swapped(testbed->handler, "handle-ioctl", G_CALLBACK(on_ioctl), testbed);
    g_signal_connect_swapped(testbed->handler, "handle-read", G_CALLBACK(on_read), testbed);
    g_signal_connect_swapped(testbed->handler, "handle-write", G_CALLBACK(on_write), testbed);
    g_autoptr(GError) error = NULL;
    if (add_device(testbed, &error))
        return testbed;
    *cause = strdup(error ? error->message : "umockdev gives no reason");
    close_testbed(testbed);
    return NULL;
}

const struct testbed_plugin dimsim_testbed = {open_testbed, serve, close_testbed};
