/* Feeds a script, a capture or a table of bytes to an explainer. */
#ifndef FLOWS_EXPLAIN_INPUT_H
#define FLOWS_EXPLAIN_INPUT_H

#include "flows/capture/capture_options.h"
#include "report/explain/explainer.h"

/*
 * The content tells which it is. Of `setup`, the caller gives `unfolded` and `for_page`. Returns
 * the explainer, finished, or NULL. Doubts about the reading go to standard error.
 */
struct explainer *explain_file(const char *path, const struct capture_options *options,
                               struct explainer_setup setup, struct error *error);

#endif
