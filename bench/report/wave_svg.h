/* Waves in a page. */
#ifndef REPORT_WAVE_SVG_H
#define REPORT_WAVE_SVG_H

#include "wave/drawing.h"

#include <stdio.h>

/* As an <svg> element, coloured by the style that page_begin() writes. */
void draw_svg(FILE *out, const struct drawing *drawing);

#endif
