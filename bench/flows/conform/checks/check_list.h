/* The scripts that check each requirement of the test plan at a design's pins. */
#ifndef FLOWS_CHECK_LIST_H
#define FLOWS_CHECK_LIST_H

#include "check/test_plan.h"
#include "flows/conform/conform_config.h"

/* Requirements that only conform checks, after the plan's. The last is random traffic. */
enum { OWN_REQUIREMENTS = 4 };
extern const struct requirement own_requirements[OWN_REQUIREMENTS];

/* How many scripts the requirement has: 0 if none is written for it. */
unsigned check_parts(const struct requirement *requirement, const struct conform_config *config);
/* The caller frees it. */
char *check_script(const struct requirement *requirement, unsigned part,
                   const struct conform_config *config);
/* In place of that, for a design that shows no sign of life: it must answer, and light its LEDs. */
char *life_script(const struct requirement *requirement, bool leds,
                  const struct conform_config *config);
/* The misdrives that are left to other requirements. */
uint32_t check_forgives(const struct requirement *requirement);

#endif
