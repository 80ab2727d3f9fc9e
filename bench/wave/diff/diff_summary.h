/* The result of a comparison, and the sentences that the text and the page both say of it. */
#ifndef WAVE_DIFF_SUMMARY_H
#define WAVE_DIFF_SUMMARY_H

#include "base/evidence.h"
#include "wave/diff/comparison.h"
#include "wave/diff/diff_tally.h"

struct result {
    struct comparison comparison;
    struct tally tally;
    /* From result_weigh() */
    struct evidence evidence;  /* a signal counts as one value, once it is known on both sides */
    struct text_list left_out; /* a sentence each */
};

/* When the later of the files has begun, and when the earlier has ended, within the window. */
wave_time result_start(const struct result *result);
wave_time result_end(const struct result *result);
bool result_agrees(const struct result *result);
/* How many strays count against it. */
size_t result_missing(const struct result *result);

/* The caller frees each. */
char *describe_totals(const struct result *result);
char *describe_difference(const struct result *result, const struct finding *finding);
/* `size` cells of bits or letters of text from `value`, as people read them. */
char *describe_value(const char *value, size_t size, bool text);

#endif
