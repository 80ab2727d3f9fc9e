#include "base/output.h"
#include "cli/capture_flags.h"
#include "cli/command.h"
#include "flows/capture/explain_input.h"
#include "report/explain/explain_page.h"
#include "report/explain/led_reason.h"

#include <sys/stat.h>

static void list_warnings(struct text_list *list, const char *path, struct explainer *explainer)
{
    for (const struct host_warning *it; (it = warnings_next(&explainer->warnings, true));) {
        char times[sizeof " ( times)" + sizeof(struct figure)] = "";
        if (it->count > 1)
            snprintf(times, sizeof times, " (%s times)", format_count(it->count).text);
        if (it->first.place)
            text_list_add(list, "%s:%lu: warning: %s%s", path, (unsigned long)it->first.place,
                          it->text, times);
        else if (explainer->timeline.untimed)
            text_list_add(list, "%s: warning: %s%s", path, it->text, times);
        else
            text_list_add(list, "%s: warning: at %s: %s%s", path,
                          timeline_time(&explainer->timeline, it->first.time).text, it->text,
                          times);
    }
}

static bool print_explanation(const char *path, const char *html, struct explainer *explainer,
                              struct error *error)
{
    struct text_list warnings = {0};
    list_warnings(&warnings, path, explainer);
    const bool done = (!html || explain_page_write(html, path, explainer, &warnings, error)) &&
                      spool_copy(explainer->timeline.text, stdout, error);
    if (done) {
        printf("%sAfter %s transfer%s:\n", explainer->timeline.count ? "\n" : "",
               format_count(explainer->transfers).text, explainer->transfers == 1 ? "" : "s");
        for (size_t i = 0; i < explainer->count; i++)
            leds_print(stdout, &explainer->chips[i], EVERY_REASON);
        fflush(stdout);
        for (size_t i = 0; i < warnings.count; i++)
            fprintf(stderr, "%s\n", warnings.at[i]);
    }
    text_list_free(&warnings);
    return done;
}

static bool same_file(const char *a, const char *b)
{
    struct stat first, second;
    return !stat(a, &first) && !stat(b, &second) && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static int run(int argc, char **argv)
{
    struct capture_options options = {0};
    struct explainer_setup setup = {0};
    const char *html = NULL;
    const struct flag flags[] = {
        CAPTURE_FLAGS(options),
        FLAG("html", flag_name, &html),
        FLAG("all", NULL, &setup.unfolded),
        {0},
    };
    if (!flags_parse(argc, argv, flags, false))
        return EXIT_BAD_INPUT;
    if (argc - optind != 1)
        return usage_error("name one script, capture or table of bytes");
    const char *const path = argv[optind];
    if (html && same_file(html, path))
        return usage_error("--html would replace the file that is explained");
    capture_options_complete(&options);
    setup.for_page = html;

    struct error error;
    struct explainer *const explainer = explain_file(path, &options, setup, &error);
    const bool done = explainer && print_explanation(path, html, explainer, &error);
    explainer_close(explainer);
    return done ? EXIT_AGREED : error_print(&error);
}

const struct command explain_command = {
    "explain",
    "Tell what bus traffic did to the chips, and why each LED is as it is",
    "Usage: dimsim explain --chip NAME[@ADDRESS]... [OPTION...] FILE\n"
    "\n"
    "Prints each transfer of a script, a capture or a table of bytes in the datasheet's words,\n"
    "with what it changed at the pins. It ends with each LED's state, and the reason for it.\n"
    "\n"
    "  --chip NAME[@ADDRESS]   Once for each chip, unless the script has chip lines\n"
    "  --html FILE             Also draw it, with a lane for each LED\n"
    "  --all                   Do not fold repeats\n" CAPTURE_HELP "\n"
    "Example: dimsim explain --chip pca9632 --html dark.html trace.txt\n",
    run,
};
