# The regression's stimulus on a second, four-state simulator. docs/proofs.md has the method.

# Icarus is slow, so it gets this many random tests a bus, and this much of each test.
ICARUS_COUNT ?= 1
ICARUS_CLOCKS ?= 20000
ICARUS := $(BUILD)/icarus

$(ICARUS)/settings: FORCE
	$(call remember,$(ICARUS_COUNT) $(ICARUS_CLOCKS))

$(ICARUS)/record: $(call objects,verif/icarus/record.c) $(BENCH)
	$(link)

$(ICARUS)/tests.ok: $(ICARUS)/record $(ICARUS)/settings $(wildcard verif/scenarios/*.i2c)
	$(call step,RECORD) rm -rf $(basename $@) && \
	    $< $(basename $@) $(ICARUS_COUNT) $(ICARUS_CLOCKS) && touch $@

# $(call icarus-bench,CHIP) is a recipe.
icarus-bench = $(call step,IVERILOG) iverilog -g2005 -Wall -Wno-timescale $(call chip-macros,$1) \
    -s bench $(filter %.v,$^) -o $@
compare-icarus = verif/icarus/compare.sh $(BUILD)/dimsim $< $(ICARUS)/tests/$1
COMPARE_ICARUS := verif/icarus/compare.sh $(ICARUS)/tests.ok $(BUILD)/dimsim

$(CHIPS:%=$(ICARUS)/%.vvp): $(ICARUS)/%.vvp: verif/icarus/bench.v $(ANY_CHIP) $(SETTINGS) | have-icarus
	$(call icarus-bench,$*)

$(CHIPS:%=$(ICARUS)/%.txt): $(ICARUS)/%.txt: $(ICARUS)/%.vvp $(COMPARE_ICARUS)
	$(call step,ICARUS) $(call compare-icarus,$*) >$@ || { cat $@; exit 1; }

# Two faults planted in a PCA9532, each with the words by which it must be caught. The first is a
# flip-flop that has lost its reset, which a two-state simulator cannot see.
PLANTED := planted-x planted-difference
planted-x := s/^ *left_q *<= 8.d0;//
planted-x-words := an output is unknown
planted-difference := s/TICK_HZ = 152 /TICK_HZ = 153 /
planted-difference-words := bench.led_oe

$(PLANTED:%=$(ICARUS)/%.v): $(ICARUS)/%.v: $(ANY_CHIP) mk/icarus.mk
	$(call step,PLANT) sed -E '$($*)' $(ANY_CHIP) >$@

$(PLANTED:%=$(ICARUS)/%.vvp): $(ICARUS)/%.vvp: verif/icarus/bench.v $(ICARUS)/%.v $(SETTINGS) | have-icarus
	$(call icarus-bench,pca9532)

$(PLANTED:%=$(ICARUS)/%.txt): $(ICARUS)/%.txt: $(ICARUS)/%.vvp $(COMPARE_ICARUS)
	$(call step,ICARUS) $(call compare-icarus,pca9532) >$(@:.txt=.log); \
	    grep -q '$($*-words)' $(@:.txt=.log) || { echo 'FAIL $*: not caught'; exit 1; }
	$(Q)echo 'PASS $*: caught' >$@

.PHONY: icarus have-icarus
icarus: $(patsubst %,$(ICARUS)/%.txt,$(CHIPS) $(PLANTED)) ## Check for X on Icarus, and compare its pins with Verilator's
	$(Q)cat $^

have-icarus:
	$(call need,iverilog,iverilog)
	$(call need,vvp,iverilog)
