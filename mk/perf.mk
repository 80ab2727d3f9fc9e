# Speed and memory, as ratios within one run. docs/speed.md has the method.

$(foreach chip,$(CHIPS),$(call device,$(BUILD)/bare/$(chip),$(chip),$(RTL), \
    --top-module $(chip) -GCLK_HZ=$(CLK_HZ),-DLABEL=rtl -DTOP=$(chip) $(BUILT_IN) -DSYMBOL=bare_$(chip)))
$(CHIPS:%=$(BUILD)/bare/%.o): verif/perf/bare.cpp
$(CHIPS:%=$(BUILD)/bare/%.o): private SHIM_SOURCE := verif/perf/bare.cpp

$(BUILD)/perf-clocks: $(call objects,verif/perf/clocks.c) $(CHIPS:%=$(BUILD)/bare/%.o) $(BENCH)
	$(link)

$(BUILD)/big-vcd: $(call objects,verif/perf/big_vcd.c)
	$(link)

PERF ?= clocks icarus jobs diff length

# One recipe, so that nothing else runs meanwhile, even under -j.
.PHONY: perf perf-needs
perf: perf-needs ## Measure speed and memory against their baselines; PERF chooses the parts
	$(call need,vcd2fst,gtkwave)
	$(call need,/usr/bin/time,time)
	$(call need,valgrind,valgrind)
	$(Q)status=0; for part in $(PERF); do verif/perf/$$part.sh $(BUILD) || status=1; echo; done; exit $$status

perf-needs: $(addprefix $(BUILD)/,dimsim perf-clocks big-vcd icarus/tests.ok $(CHIPS:%=icarus/%.vvp))
