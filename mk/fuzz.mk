# libFuzzer on the readers of VCD, FST, CSV, tables of bytes and scripts, under AddressSanitizer and UBSan.

FUZZ_CC ?= clang
FUZZ_RUNS ?= 30000
FUZZ_SEED ?= 1
FUZZ := $(BUILD)/fuzz
FUZZ_FLAGS := -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all
fuzz-objects = $(patsubst %.c,$(FUZZ)/obj/%.o,$(wildcard $1))

$(FUZZ)/obj/%.o: %.c $(SETTINGS) | have-fuzzer
	$(call step,CC) $(FUZZ_CC) -std=c11 $(PROJECT_FLAGS) $(CPPFLAGS) $(FUZZ_FLAGS) -MMD -MP -c $< -o $@

$(FUZZ)/readers.a: $(call fuzz-objects,cmodel/variants.c bench/sim/chip.c \
    bench/sim/transfer.c bench/sim/sim_state.c bench/check/led_meter.c $(patsubst %,bench/%/*.c,base test/script wave wave/*))
	$(archive)

$(FUZZ)/wave $(FUZZ)/script: $(FUZZ)/%: $(FUZZ)/obj/verif/fuzz/%.o $(FUZZ)/obj/verif/fuzz/fuzz.o \
    $(FUZZ)/readers.a
	$(call step,LINK) $(FUZZ_CC) $(FUZZ_FLAGS) $(LDFLAGS) $^ $(LIBS) -o $@

$(FUZZ)/fst: verif/fuzz/fst_samples.sh
	$(call need,vcd2fst,gtkwave)
	$(call step,SAMPLES) rm -rf $@ && $< $@.part && mv $@.part $@

.PHONY: fuzz fuzz-vcd fuzz-fst fuzz-csv fuzz-table fuzz-script have-fuzzer
fuzz: fuzz-vcd fuzz-fst fuzz-csv fuzz-table fuzz-script ## Fuzz the VCD, FST, CSV, table and script readers; FUZZ_RUNS and FUZZ_SEED set how
fuzz-vcd: $(FUZZ)/wave verif/fuzz/vcd
fuzz-fst: $(FUZZ)/wave $(FUZZ)/fst
fuzz-csv: $(FUZZ)/wave verif/fuzz/csv
fuzz-table: $(FUZZ)/wave verif/fuzz/table
fuzz-script: $(FUZZ)/script verif/scenarios

# Each run starts from the samples alone, so that it does not depend on the last.
fuzz-vcd fuzz-fst fuzz-csv fuzz-table fuzz-script:
	$(Q)rm -rf $(FUZZ)/$@ && mkdir $(FUZZ)/$@
	$(Q)$< -seed=$(FUZZ_SEED) -runs=$(FUZZ_RUNS) -max_len=2048 -timeout=20 -reload=0 \
	    -artifact_prefix=$(FUZZ)/$@- $(FUZZ)/$@ $(word 2,$^) >$(FUZZ)/$@.log 2>&1 || \
	    { grep -v '^#[0-9]*[[:space:]]*\(NEW\|REDUCE\)' $(FUZZ)/$@.log >&2; exit 1; }
	@sed -n 's/^#\([0-9]*\).*DONE *cov: \([0-9]*\).*/$@: \1 inputs, \2 edges reached, no fault/p' $(FUZZ)/$@.log

have-fuzzer:
	$(call need,$(firstword $(FUZZ_CC)),clang)
	$(call need,runtime:fuzzer,libclang-rt-dev)

-include $(shell find $(FUZZ)/obj -name '*.d' 2>/dev/null)
