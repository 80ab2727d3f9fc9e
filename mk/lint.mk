# Linters. clang-tidy leaves a stamp for each file, so that only what changed is checked again.

PACKAGES += clang-format clang-tidy shellcheck

sources = $(sort $(shell find cmodel bench verif $(wildcard examples) $1))
C_FILES := $(call sources,-name '*.c')
FORMATTED := $(C_FILES) $(call sources,-name '*.h' -o -name '*.?pp')
SHELL_FILES := $(call sources,-name '*.sh') $(wildcard mk/*.sh .ci/run)

.PHONY: lint lint-format lint-tidy lint-includes lint-rtl lint-shell format
lint: lint-includes lint-format lint-tidy lint-rtl lint-shell ## Check the includes, and run clang-format, clang-tidy, Verilator's lint and shellcheck

format: ## Lay out the C and C++ sources
	$(call need,clang-format,clang-format)
	$(Q)clang-format -i $(FORMATTED)

lint-includes:
	$(Q)mk/includes.sh bench base wave sim check test report flows cli

lint-format:
	$(call need,clang-format,clang-format)
	$(Q)clang-format --dry-run --Werror $(FORMATTED)

lint-tidy: $(C_FILES:%=$(BUILD)/tidy/%.ok)

# The analyzer's default, three times this, would take a quarter of CI's time.
ANALYZER_BUDGET := -Xclang -analyzer-config -Xclang max-nodes=75000

$(BUILD)/tidy/%.c.ok: %.c .clang-tidy $(filter %.h,$(FORMATTED))
	$(call need,clang-tidy,clang-tidy)
	$(call step,TIDY) clang-tidy --quiet $< -- -std=c11 -fno-caret-diagnostics $(PROJECT_FLAGS) \
	    $(CPPFLAGS) $(MAIN_FLAGS) $(ANALYZER_BUDGET) $(TIDY_FLAGS) && touch $@

lint-rtl:
	$(call need,$(VERILATOR),verilator)
	$(Q)for chip in $(CHIPS); do for hz in 12000000 48000000 100000000; do \
	    $(VERILATOR) --lint-only -Wall --default-language 1364-2005 -GCLK_HZ=$$hz \
	        --top-module $$chip $(RTL) || exit; done; done
	$(Q)$(foreach chip,$(CHIPS),$(VERILATOR) --lint-only -Wall --default-language 1364-2005 \
	    $(call chip-macros,$(chip)) --top-module one_eval $(RTL) bench/sim/device/one_eval.v &&) :

lint-shell:
	$(call need,shellcheck,shellcheck)
	$(Q)shellcheck $(SHELL_FILES)

# The C++ is checked against one device of each style of port and of clock. SHIM_FLAGS is the
# source, then -- and its macros.
lint-tidy: $(BUILD)/tidy/rtl/pca9532.shim $(BUILD)/tidy/inner/pca9632.shim
$(BUILD)/tidy/rtl/pca9532.shim: private SHIM_FLAGS := bench/sim/device/shim.cpp -- \
    -DONE_EVAL -DINNER -DTOP=one_eval__DOT__u_core
$(BUILD)/tidy/inner/pca9632.shim: private SHIM_FLAGS := verif/perf/bare.cpp -- -DPUSH_PULL -DTOP=pca9632
$(BUILD)/tidy/%.shim: $(BUILD)/%.o .clang-tidy $(filter %pp,$(FORMATTED))
	$(call need,clang-tidy,clang-tidy)
	$(call step,TIDY) model=$(call model-class,$*) && clang-tidy --quiet $(SHIM_FLAGS) -fno-caret-diagnostics \
	    $(DEVICE_FLAGS) -isystem $(<:.o=.obj) -include $$model.h -include $${model}___024root.h \
	    -DMODEL=$$model -DSYMBOL=device -DLABEL=rtl && touch $@
