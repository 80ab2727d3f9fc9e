/*
 * The frame of every HTML report: one file, no scripts, light or dark as the reader's system is.
 * Besides plain elements and drawings, the style knows the classes pass, fail, warn and muted for
 * text, badge (with one of those), and number for a table cell.
 */
#ifndef REPORT_HTML_PAGE_H
#define REPORT_HTML_PAGE_H

#include <stdio.h>

/* `style` is more CSS, or NULL. It may use the colours in html_page.c, as in var(--pass). */
void page_begin(FILE *out, const char *title, const char *style);
/* A row of the table of class `head`, which says what was tested. */
void page_fact(FILE *out, const char *name, const char *text);
void page_end(FILE *out);

#endif
