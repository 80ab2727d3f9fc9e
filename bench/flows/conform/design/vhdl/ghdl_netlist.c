#include "flows/conform/design/vhdl/ghdl_netlist.h"

#include "base/memory.h"
#include "flows/conform/design/vhdl/floating_nets.h"

#include <stdlib.h>
#include <strings.h>

/* Words of Verilog-2005 that VHDL lets be names. Those of SystemVerilog are switched off. */
static const char keywords[] = " always assign automatic buf bufif0 bufif1 casex casez cell cmos "
                               "config deassign default defparam design disable edge endcase "
                               "event force forever fork genvar highz0 highz1 include initial "
                               "input instance integer join large liblist localparam medium module "
                               "negedge nmos output parameter pmos posedge primitive pull0 pull1 "
                               "pulldown pullup real realtime reg release repeat scalared signed "
                               "small specify strong0 strong1 supply0 supply1 table task time tran "
                               "tri tri0 tri1 unsigned vectored wand weak0 weak1 wire wor ";

/* Whether a word at that place is Verilog's own, as GHDL uses it, and not a name. */
static bool is_syntax(const char *line, const char *word, size_t length)
{
    const char *const next = word + length + strspn(word + length, " ");
    if (word > line && word[-1] == '$')
        return true;
    if (begins(word, "posedge ") || begins(word, "negedge ") || begins(word, "default:") ||
        begins(word, "parameter"))
        return true;
    if (word != line + strspn(line, " (") &&
        !(word > line && word[-1] == ' ' && begins(word, "reg ") &&
          begins(line + strspn(line, " ("), "output reg ")))
        return false;
    return *next != '=' && !begins(next, "<=");
}

/* A wide constant is in quotes, which Verilog would read as ASCII. */
static const char *put_constant(FILE *out, const char *quote)
{
    const size_t width = strspn(quote + 1, "01XZxz");
    if (!width || quote[width + 1] != '"') {
        const size_t size = strcspn(quote + 1, "\"") + 1;
        fprintf(out, "%.*s", (int)size + (quote[size] != '\0'), quote);
        return quote + size + (quote[size] != '\0');
    }
    fprintf(out, "%zu'b%.*s", width, (int)width, quote + 1);
    return quote + width + 2;
}

static void add_mended(struct text_list *lines, const char *line)
{
    char *text;
    size_t size;
    FILE *const out = text_stream(&text, &size);
    for (const char *at = line; *at && !begins(at, "//") && !begins(at, "/*");) {
        const size_t length = name_length(at);
        char spaced[24];
        snprintf(spaced, sizeof spaced, " %.*s ", (int)length, at);
        if (*at == '"') {
            at = put_constant(out, at);
        } else if (begins(at, ") >> ") && strstr(line, "= $signed(")) { /* it must keep the sign */
            fputs(") >>> ", out);
            at += strlen(") >> ");
        } else if (length) {
            fprintf(out,
                    strstr(keywords, spaced) && !is_syntax(line, at, length) ? "\\%.*s " : "%.*s",
                    (int)length, at);
            at += length;
        } else {
            fputc(*at++, out);
        }
    }
    fclose(out);
    if (text[strspn(text, " ")])
        text_list_add(lines, "%s", text);
    free(text);
}

/* Signed arithmetic is written as unsigned, or left in VHDL. NULL for any other line. */
static char *signed_arithmetic(const char *line)
{
    char y[256], a[256], b[256], kind[8];
    if (sscanf(line, " assign %255s = %255s %*1[/%] %255[^;]; // %7s", y, a, b, kind) == 4 &&
        *kind == 's') {
        if (strcmp(kind, "smod") != 0)
            return format_text("  assign %s = $signed(%s) %c $signed(%s);", y, a,
                               strcmp(kind, "sdiv") ? '%' : '/', b);
        /* A remainder has the sign of the dividend, and `mod` that of the divisor. */
        return format_text("  assign %1$s = $signed(%2$s) %% $signed(%3$s) + ($signed(%2$s) %% "
                           "$signed(%3$s) != 0 && "
                           "($signed(%2$s) < 0) != ($signed(%3$s) < 0) ? $signed(%3$s) : 1'sb0);",
                           y, a, b);
    }
    if (sscanf(line, " %255s <= std_logic_vector(abs $signed(%255[^)]", y, a) == 2)
        return format_text("  assign %1$s = $signed(%2$s) < 0 ? -%2$s : %2$s;", y, a);
    if (sscanf(line, " %255s <= %255s when $signed(%*s %1[<>] $signed(%255[^)]", y, a, kind, b) ==
        4)
        return format_text("  assign %1$s = $signed(%2$s) %3$s $signed(%4$s) ? %2$s : %4$s;", y, a,
                           kind, b);
    return NULL;
}

/* From VHDL: a name, '0', "0101" or (7 downto 0 => 'X'). The top's ports are wrap_NAME there. */
static void add_default(struct text_list *lines, const char *target, const char *value, bool is_top)
{
    const int length = (int)(strstr(value, " when others") - value);
    const char *const bit = strchr(value, '\'');
    char *line;
    if (bit && bit < value + length) {
        const long width = *value == '(' ? strtol(value + 1, NULL, 10) + 1 : 1;
        line = format_text("      default: %s <= {%ld{1'b%c}};", target, width, bit[1]);
    } else {
        const int skip = is_top && begins(value, "wrap_") ? (int)strlen("wrap_") : 0;
        line = format_text("      default: %s <= %.*s;", target, length - skip, value + skip);
    }
    add_mended(lines, line);
    free(line);
}

/* A `case` has lost its `when others`, and would hold its last value. The twin still has it. */
static bool restore_default(struct text_list *lines, const struct text_list *twin, bool is_top,
                            struct error *error)
{
    const char *const last = lines->at[lines->count - 1], *const colon = strstr(last, ": ");
    if (!colon || strstr(last, "default:"))
        return true;
    char *const target = format_text("%.*s", (int)name_length(colon + 2), colon + 2);
    char *const heading = format_text(" select %s <=", target);
    size_t i = 0;
    while (i < twin->count && !strstr(twin->at[i], heading))
        i++;
    const bool found = i < twin->count;
    while (i < twin->count && !strchr(twin->at[i], ';'))
        i++;
    if (i < twin->count && strstr(twin->at[i], " when others"))
        add_default(lines, target, twin->at[i] + strspn(twin->at[i], " "), is_top);
    if (!found)
        error_set(error, "GHDL's netlist has a case with no default, for %s: try a later GHDL",
                  target);
    free(heading);
    free(target);
    return found;
}

/* An unbound component is an empty module, which would hide the Verilog that it stands for. */
static bool is_empty(const struct text_list *lines)
{
    const char *const last = lines->at[lines->count - 1];
    return lines->count == 1 || begins(last + strspn(last, " ("), "input ") ||
           begins(last + strspn(last, " ("), "output ") ||
           begins(last + strspn(last, " ("), "inout ");
}

bool mend_netlist(FILE *out, const struct text_list *verilog, const struct text_list *twin,
                  const char *top, struct error *error)
{
    size_t last_module = 0;
    for (size_t i = 0; i < verilog->count; i++)
        last_module = begins(verilog->at[i], "module ") ? i : last_module;
    struct text_list lines = {0}, floating_ports = {0};
    bool mended = true;
    fputs("`begin_keywords \"1364-2005\"\n`line 1 \"ghdl-netlist\" 0\n", out);
    for (size_t i = 0; mended && i < verilog->count; i++) {
        const char *const line = verilog->at[i];
        if (i == last_module) {
            text_list_add(&lines, "module \\%s ", top);
        } else if (lines.count && begins(line, "endmodule")) {
            if (i > last_module || !is_empty(&lines))
                mended = write_with_floating_nets(out, &lines, &floating_ports, error);
            text_list_free(&lines);
        } else if (lines.count || begins(line, "module ")) {
            mended = !lines.count || !begins(line + strspn(line, " "), "endcase") ||
                     restore_default(&lines, twin, i > last_module, error);
            char *const arithmetic = signed_arithmetic(line);
            add_mended(&lines, arithmetic ? arithmetic : line);
            free(arithmetic);
        }
    }
    fputs("`end_keywords\n", out);
    text_list_free(&lines);
    text_list_free(&floating_ports);
    return mended;
}
