/* What a port is for, and what its name says of that. */
#ifndef FLOWS_PORT_ROLE_H
#define FLOWS_PORT_ROLE_H

#include "flows/conform/design/port_list.h"

/* Each line has these four roles, in this order. */
enum { AS_PAD, AS_INPUT, AS_OUTPUT, AS_ENABLE, LINE_ROLES };

enum role {
    ROLE_CLK,
    ROLE_RST_N,
    ROLE_ADDR,
    ROLE_SCL,
    ROLE_SDA = ROLE_SCL + LINE_ROLES,
    ROLE_LED = ROLE_SDA + LINE_ROLES,
    ROLES = ROLE_LED + LINE_ROLES
};

extern const char *const role_names[ROLES];

/* The first role of the same line; for the first three, the role itself. */
static inline unsigned line_of(unsigned role)
{
    return role < ROLE_SCL ? role : role - (role - ROLE_SCL) % LINE_ROLES;
}

struct reading {
    unsigned role; /* ROLES if the name means nothing */
    bool inverted;
    bool partial; /* the name has other words too, as in spi_clk */
    int bit;      /* of led3 or a0; else -1 */
};

struct reading read_port_name(const struct port *port);

#endif
