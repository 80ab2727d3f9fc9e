#include "report/html_page.h"

#include "base/escape.h"

static const char common_style[] =
    ":root{color-scheme:light dark;--page:#fff;--panel:#f6f8fa;--line:#d5dae0;--text:#1d2329;"
    "--muted:#5b6570;--pass:#17753a;--fail:#c8232c;--warn:#8f6200;--side0:#2470d8;--side1:#d96a00}"
    "\n"
    "@media(prefers-color-scheme:dark){:root{--page:#11151a;--panel:#191f26;--line:#333c46;"
    "--text:#e2e7ec;--muted:#96a1ad;--pass:#52c474;--fail:#ff7068;--warn:#dcab3c;--side0:#4a8fe8;"
    "--side1:#ffb054}}\n"
    "body{max-width:64rem;margin:2rem auto;padding:0 1rem;background:var(--page);"
    "color:var(--text);font:15px/1.5 system-ui,sans-serif}\n"
    "h1{font-size:1.6rem}h2{font-size:1.2rem;margin-top:2rem}h3{font-size:1rem}\n"
    "h1,h2,h3,td,li,code{overflow-wrap:anywhere}\n"
    "a{color:var(--side0)}summary{cursor:pointer}\n"
    "code,pre{font:13px/1.45 ui-monospace,monospace}\n"
    "pre{padding:.75rem;overflow-x:auto}\n"
    "pre,.waves{background:var(--panel);border:1px solid var(--line);border-radius:6px}\n"
    "table{border-collapse:collapse}\n"
    "th,td{padding:.25rem 1.25rem .25rem 0;text-align:left;vertical-align:baseline;"
    "border-bottom:1px solid var(--line)}\n"
    ".head th,.head td{border:0;padding-block:0}.head th{white-space:nowrap}"
    ".head tr:last-child td{font:13px ui-monospace,monospace}\n"
    ".number{text-align:right;white-space:nowrap;font-variant-numeric:tabular-nums}\n"
    ".pass{color:var(--pass)}.fail{color:var(--fail)}.warn{color:var(--warn)}"
    ".muted{color:var(--muted)}\n"
    ".badge{padding:.05em .5em;border:2px solid;border-radius:6px;font-weight:600}\n"
    ".waves{display:block;width:100%;margin:.5rem 0;font:12px ui-monospace,monospace}\n"
    ".waves path{fill:none}.waves text{fill:var(--text)}.waves .time{fill:var(--muted)}\n"
    ".waves .name{text-anchor:end}.waves .value{text-anchor:middle}\n"
    ".waves .grid{stroke:var(--line)}.waves .cursor{stroke:var(--fail);stroke-dasharray:4 3}\n"
    ".waves .mark{fill:var(--fail);opacity:.25}\n"
    ".side0{stroke:var(--side0);stroke-width:4}.side1{stroke:var(--side1);stroke-width:1.6}\n"
    ".bus0{stroke:var(--side0)}.bus1{stroke:var(--side1)}\n"
    ".fill0{fill:var(--side0);opacity:.25}.fill1{fill:var(--side1);opacity:.25}\n";

void page_begin(FILE *out, const char *title, const char *style)
{
    fputs("<!DOCTYPE html>\n<html lang='en'>\n<head>\n<meta charset='utf-8'/>\n"
          "<meta name='viewport' content='width=device-width,initial-scale=1'/>\n<title>",
          out);
    put_markup(out, title);
    fprintf(out, "</title>\n<style>\n%s%s</style>\n</head>\n<body>\n", common_style,
            style ? style : "");
}

void page_fact(FILE *out, const char *name, const char *text)
{
    fputs("<tr><th>", out);
    put_markup(out, name);
    fputs("</th><td>", out);
    put_markup(out, text);
    fputs("</td></tr>\n", out);
}

void page_end(FILE *out)
{
    fputs("</body>\n</html>\n", out);
}
