#include "flows/conform/design/port_list.h"

#include "base/input.h"
#include "base/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

const char *const direction_names[] = {"an input", "an output", "an inout"};

void port_list_add(struct port_list *ports, struct port port)
{
    ports->at = reserve(ports->at, &ports->capacity, ports->count + 1, sizeof port);
    ports->at[ports->count++] = port;
}

/* Verilator writes __02e for a dot, and puts __SYM__ before a word of C++. */
static void decode_name(char *name)
{
    static const char reserved[] = "__SYM__";
    const char *from = name + (strncmp(name, reserved, strlen(reserved)) ? 0 : strlen(reserved));
    while (*from) {
        const bool coded = !strncmp(from, "__0", 3) && isxdigit((unsigned char)from[3]) &&
                           isxdigit((unsigned char)from[4]);
        *name++ = (char)(coded ? strtol((char[]){from[3], from[4], '\0'}, NULL, 16) : *from);
        from += coded ? 5 : 1;
    }
    *name = '\0';
}

/* A port is declared so: VL_OUT16(&led_oe,15,0); An unpacked array has no use here. */
static bool read_port(void *context, char *line, struct error *error)
{
    struct port port;
    char macro[8], high[12], low[12];
    (void)error;
    if (sscanf(line, " VL_%7[A-Z]%*[^&]&%127[^,)],%11[-0-9],%11[-0-9]", macro, port.name, high,
               low) != 4)
        return true;
    decode_name(port.name);
    port.direction = strstr(macro, "INOUT") ? INOUT : strstr(macro, "OUT") ? OUTPUT : INPUT;
    port.width = (unsigned)(labs(strtol(high, NULL, 10) - strtol(low, NULL, 10)) + 1);
    port_list_add(context, port);
    return true;
}

bool port_list_read(struct port_list *ports, const char *header, struct error *error)
{
    return input_each_line(header, read_port, ports, error);
}
