/* Numbers as Verilog writes them, and as Verilator's -G takes them. */
#ifndef FLOWS_VERILOG_NUMBER_H
#define FLOWS_VERILOG_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

/* 50_000_000, 32'd50000000, 'h2fa_f080, 0x2faf080 or 50e6. It must be whole, and fit its size. */
bool parse_verilog_number(const char *text, uint64_t *value);

#endif
