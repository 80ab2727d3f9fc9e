/* The scripts that check each requirement of the test plan at a design's pins. */
#ifndef FLOWS_CHECK_LIST_H
#define FLOWS_CHECK_LIST_H

#include "check/test_plan.h"
#include "flows/conform/conform_config.h"

/* It is checked after the plan's own. */
extern const struct requirement random_traffic;

/* How many scripts the requirement has: 0 if none is written for it. */
unsigned check_parts(const struct requirement *requirement, const struct conform_config *config);
/* The caller frees it. */
char *check_script(const struct requirement *requirement, unsigned part,
                   const struct conform_config *config);

#endif
