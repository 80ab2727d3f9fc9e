# Code and functional coverage, against the test plan. docs/coverage.md has the method.

THRESHOLD ?= 100
# The one that goes with the compiler.
GCOV ?= $(if $(shell $(CC) -dM -E -xc /dev/null | grep __clang__),$(shell $(CC) -print-prog-name=llvm-cov) gcov, \
    $(if $(findstring gcc,$(CC)),$(subst gcc,gcov,$(lastword $(notdir $(CC)))),gcov))
COVERAGE := $(BUILD)/coverage
COUNTING := $(BUILD)/counting

# The RTL, as a device file that writes Verilator's counts. Left to split blocks, Verilator 5.006
# parts a counter from the function whose result it tests, and counts wrongly.
$(foreach chip,$(CHIPS),$(call device,$(COUNTING)/$(chip),$(chip),$(RTL), \
    --top-module $(chip) -GCLK_HZ=$(CLK_HZ) --coverage-line --coverage-toggle -fno-split -fno-reorder, \
    -DLABEL=rtl -DTOP=$(chip) -DSYMBOL=uncounted_$(chip) -O1))
$(CHIPS:%=$(COUNTING)/%.o): verif/coverage/counting.cpp verif/coverage/wide_toggles.hpp mk/coverage.mk
$(CHIPS:%=$(COUNTING)/%.o): private DEVICE_FLAGS += -include verif/coverage/wide_toggles.hpp
$(CHIPS:%=$(COUNTING)/%.o): private SHIM_SOURCE := verif/coverage/counting.cpp

$(COUNTING)/rtl.so: $(CHIPS:%=$(COUNTING)/%.o) $(VERILATED) $(BUILD)/verilator/verilated_cov.o
	$(link-device)

# The model, with gcov's counters, under dimsim and under its own tests.
COUNTING_MODEL := $(patsubst %.c,$(COUNTING)/%.o,$(wildcard cmodel/*.c))
$(COUNTING_MODEL): $(COUNTING)/%.o: %.c $(wildcard cmodel/*.h) $(SETTINGS)
	$(call step,CC) $(CC) -std=c11 -O0 --coverage -c $< -o $@

$(COUNTING)/dimsim: $(CLI_OBJECTS) $(COUNTING_MODEL) $(BUILD)/libbench.a
	$(link) --coverage

$(COUNTING)/model-tests: $(call objects,$(wildcard verif/unit/test_model_*.c)) $(COUNTING_MODEL) \
    $(RUNNER)
	$(link-tests) --coverage

$(BUILD)/close-coverage: $(call objects,verif/coverage/close.c) $(BENCH)
	$(link)
test-needs: $(BUILD)/close-coverage

.PHONY: coverage
coverage: $(addprefix $(COUNTING)/,rtl.so dimsim model-tests) $(BUILD)/close-coverage ## Measure coverage, and fail below THRESHOLD (100)
	$(call need,$(firstword $(GCOV)),$(if $(findstring llvm,$(GCOV)),llvm,gcc))
	$(Q)rm -rf $(COUNTING)/counts $(COUNTING)/cmodel/*.gcda && mkdir $(COUNTING)/counts
	$(Q)$(COUNTING)/model-tests >$(COUNTING)/model-tests.log || { cat $(COUNTING)/model-tests.log; false; }
	$(Q)DIMSIM_COUNTS=$(COUNTING)/counts $(COUNTING)/dimsim regress --dut $(COUNTING)/rtl.so \
	    --out $(COVERAGE) $(ARGS)
	$(Q)$(GCOV) --stdout $(COUNTING_MODEL) >$(COUNTING)/counts/model.gcov
	$(Q)$(BUILD)/close-coverage $(THRESHOLD)% verif/plan.txt verif/coverage/waivers.txt $(COVERAGE) \
	    $(COUNTING)/counts/*

lint-tidy: $(BUILD)/tidy/inner/pca9531.shim
$(BUILD)/tidy/inner/pca9531.shim: private SHIM_FLAGS := verif/coverage/counting.cpp -- \
    -DVM_COVERAGE=1 -DTOP=pca9531
