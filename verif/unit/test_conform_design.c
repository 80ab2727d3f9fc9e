/* Finding a design's ports, and reading its file lists. */
#include "test.h"

#include "flows/conform/design/file_list.h"
#include "flows/conform/design/port_map.h"

#include <stdlib.h>
#include <string.h>

/* Each port is its direction (<, > or =), its name, and :WIDTH unless that is 1. */
static const char *map_ports(const char *ports, const char *pins)
{
    static struct error result;
    struct design design = {DIMMER_PCA9531, .top = "mine"};
    struct text_list words = {0};
    struct port_list list = {0};
    struct port_map map;
    text_list_split(&words, ports);
    text_list_split(&design.pins, pins);
    for (size_t i = 0; i < words.count; i++) {
        const char *const word = words.at[i], *const colon = strchr(word, ':');
        struct port port = {"",
                            *word == '<'   ? INPUT
                            : *word == '>' ? OUTPUT
                                           : INOUT,
                            colon ? (unsigned)strtoul(colon + 1, NULL, 10) : 1};
        snprintf(port.name, sizeof port.name, "%.*s", (int)strcspn(word + 1, ":"), word + 1);
        port_list_add(&list, port);
    }
    if (port_map_make(&map, &design, &list, &result)) {
        char *const mapping = text_list_join(&design.mapping, " ");
        error_set(&result, "%s", mapping);
        free(mapping);
    }
    free(list.at);
    text_list_free(&words);
    design_free(&design);
    return result.text;
}

TEST(Ports, AreFoundByTheirUsualNames)
{
    static const char *const cases[][2] = {
        {"<sys_clk <rst =i2c_scl =i2c_sda =leds:8",
         "clk=sys_clk rst_n=~rst addr=(none) scl=i2c_scl sda=i2c_sda led=leds"},
        {"<CLK50MHZ <aresetn <A0 <A1 <A2 <SCL =SDA >LED_N:8",
         "clk=CLK50MHZ rst_n=aresetn addr=A2,A1,A0 scl_i=SCL sda=SDA led=LED_N"},
        {"<clk_i <rst_ni <addr_i:3 <scl_i >scl_o >scl_t <sda_i >sda_o >sda_t >led_o:8 <clk_en",
         "clk=clk_i rst_n=rst_ni addr=addr_i scl_i=scl_i scl_o=scl_o scl_oe=~scl_t sda_i=sda_i "
         "sda_o=sda_o sda_oe=~sda_t led_o=led_o"},
        {"<wb_clk_i <wb_rst_i <scl_pad_i <sda_pad_i >sda_pad_o >sda_padoen_o >led_oe_n:8",
         "clk=wb_clk_i rst_n=~wb_rst_i addr=(none) scl_i=scl_pad_i sda_i=sda_pad_i sda_o=sda_pad_o "
         "sda_oe=~sda_padoen_o led_oe=~led_oe_n"},
        {"<clk =scl =sda <led_tri_i:8 >led_tri_o:8 >led_tri_t:8",
         "clk=clk rst_n=(none) addr=(none) scl=scl sda=sda led_i=led_tri_i led_o=led_tri_o "
         "led_oe=~led_tri_t"},
        {"<iClk <nRST <sclIn <sdaIn >sdaOutEn >oLed:8 <spi_clk >sda_debug >dbg_scl <mode",
         "clk=iClk rst_n=nRST addr=(none) scl_i=sclIn sda_i=sdaIn sda_oe=sdaOutEn led_o=oLed"},
        {"<clk <scl_in >scl_stretch =sda >led:8",
         "clk=clk rst_n=(none) addr=(none) scl_i=scl_in scl_oe=scl_stretch sda=sda led=led"},
        {"<clk <clk2 <rst_n <addr:3 <scl_i <sda_i >sda_oe <led_i:8 >led_oe:8 >led",
         "clk=clk rst_n=rst_n addr=addr scl_i=scl_i sda_i=sda_i sda_oe=sda_oe led_i=led_i "
         "led_oe=led_oe"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_string_equal(map_ports(cases[i][0], ""), cases[i][1]);
}

TEST(Ports, FollowPin)
{
    assert_string_equal(map_ports("<tick <clk <clear <s0 <s1 <s2 <c =d >lamp:8 <go",
                                  "clk=TICK rst_n=~clear addr=s scl_i=c sda=d led=~lamp high=go"),
                        "clk=tick rst_n=~clear addr=s2,s1,s0 scl_i=c sda=d led=~lamp high=go");
    assert_contains(map_ports("<clk =scl =sda >led:8 <x <y <z", "addr=~x,~y,~z"), "addr=~x,y,z");
}

TEST(Ports, ProblemsComeInOneMessageWithTheirFlags)
{
    const char *text = map_ports("<clk <sys_clk <rst <resetn <a0 <a2 <scl <sda >lamp:8", "");
    assert_contains(text, "--pin clk=clk or --pin clk=sys_clk");
    assert_contains(text, "--pin rst_n=~rst or --pin rst_n=resetn");
    assert_contains(text, "--pin addr=PORT,PORT");
    assert_contains(text, "no port drives sda");
    assert_contains(text, "--pin led=PORT");
    assert_contains(text, "lamp (an output of width 8)");
    text = map_ports("<clk =scl =sda =led:8", "clock=clk rst_n=absent sda_oe=clk");
    assert_contains(text, "--pin clock=clk is not ROLE=PORT");
    assert_contains(text, "there is no port absent");
    assert_contains(text, "clk is an input, but the role sda_oe needs an output");
}

TEST(Ports, AnEnableWithAnUnusualNameIsAskedAbout)
{
    static const char ports[] = "<clk <scl <sda_i >sda_o >sda_dir >led:8";
    assert_contains(map_ports(ports, ""), "--pin sda_oe=[~]sda_dir");
    assert_contains(map_ports(ports, "sda_oe=sda_dir"), "sda_o=sda_o sda_oe=sda_dir");
    assert_contains(map_ports(ports, "sda_oe="), "sda_o=sda_o led=led");
}

static void assert_list(const struct text_list *list, const char *expected)
{
    char *const joined = text_list_join(list, "|");
    assert_string_equal(joined, expected);
    free(joined);
}

TEST(FileList, IsReadAsVerilatorReadsIt)
{
    struct error error;
    struct design design = {0};
    setenv("HERE", scratch_path("."), 1);
    setenv("IP", "/ip", 1);
    scratch_file("inner.f", "\xef\xbb\xbf"
                            "c.vhd\r\n-v\r\n$(IP)/cells.v\r\n");
    const char *const list = scratch_file(
        "outer.f",
        "// a.v\n# a.v\n\"my b.v\" /* a.v\na.v */ rtl//d.v // a.v\n"
        "+incdir+x+${IP}/y +define+A=8'hff+B -Wall -GN=1 -GN=2 -y $IP\n-f $HERE/inner.f e.v\n");
    assert_true(design_add_list(&design, list, false, &error));
    assert_list(&design.files, "my b.v|rtl//d.v|c.vhd|e.v");
    assert_list(&design.options, "-Ix|-I/ip/y|-DA=8'hff|-DB|-I/ip");
    assert_list(&design.libraries, "/ip/cells.v");
    assert_list(&design.parameters, "N=2");
    design_free(&design);
}

TEST(FileList, NamesItsFaults)
{
    static const char *const cases[][2] = {
        {"a.v\n$NO_SUCH_FOLDER/b.v\n", "bad.f:2: the environment has no variable 'NO_SUCH_FOLDER'"},
        {"\"a.v\n", "bad.f:1: a quote is not closed"},
        {"-y\n", "-y needs a value"},
        {"-F bad.f\n", "bad.f includes itself"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        struct error error;
        struct design design = {0};
        assert_false(design_add_list(&design, scratch_file("bad.f", cases[i][0]), true, &error));
        assert_contains(error.text, cases[i][1]);
        design_free(&design);
    }
}
