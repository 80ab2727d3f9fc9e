# Mutation testing. docs/proofs.md has the method.

# For each chip, Yosys draws POOL mutations with SEED, and MUTANTS of them are used, evenly spread.
# A smaller MUTANTS that divides the default is thus a sample of the full run.
MUTANTS ?= 250
SEED ?= 1
POOL := $(shell echo $$(($(MUTANTS) > 250 ? $(MUTANTS) : 250)))
MUTATE := $(BUILD)/mutate

$(MUTATE)/settings: FORCE
	$(call remember,$(MUTANTS) $(SEED) $(CLK_HZ))

# Without the places of instances and wires, each cell names only the line that it comes from.
$(MUTATE)/%.il: $(ANY_CHIP) $(SETTINGS) | have-provers
	$(call step,YOSYS) yosys -q -p 'read_verilog -defer $(call chip-macros,$*) $(ANY_CHIP)' \
	    -p 'hierarchy -check -top any_chip; setattr -unset src w:* t:* t:$$* %d t:$$paramod*' \
	    -p 'proc -norom; flatten; opt -nosdff; wreduce; setundef -zero; opt_clean' \
	    -p 'write_rtlil $@'

# A few spare ones make up for those on a clock pin, which are left out.
$(MUTATE)/%.list: $(MUTATE)/%.il $(MUTATE)/settings
	$(call step,MUTATE) yosys -q -p 'read_rtlil $<' \
	    -p "mutate -list $$(($(POOL) * 11 / 10)) -seed $(SEED) -ctrl number 16 1 -o $@.all"
	$(Q)awk '!/-port CLK / && n++ < $(POOL) && n * $(MUTANTS) % $(POOL) < $(MUTANTS)' $@.all >$@

# A mutant may select two inputs of a $pmux at once, and pmuxtree settles what that means.
APPLY_MUTATIONS = -p 'read_rtlil $<; script $(MUTATE)/$*.list; pmuxtree'

# Verilator is much slower where a vector seems to feed itself. So wires are split by driver, and
# buffers keep the output ports from standing in for inner wires.
$(MUTATE)/%.v: $(MUTATE)/%.il $(MUTATE)/%.list verif/mutate/buffer.v
	$(call step,YOSYS) yosys -q $(APPLY_MUTATIONS) \
	    -p 'iopadmap -bits -outpad buffer A:Y; opt_clean -purge; splitnets -driver' \
	    -p 'techmap -map verif/mutate/buffer.v; write_verilog -noattr $@'

$(MUTATE)/%.aig: $(MUTATE)/%.il $(MUTATE)/%.list verif/mutate/steps.v verif/mutate/surroundings.v \
    verif/formal/peek.vh
	$(call step,YOSYS) yosys -q $(APPLY_MUTATIONS) -p 'dffunmap; techmap -map verif/mutate/steps.v' \
	    -p 'read_verilog -sv -Iverif/formal $(call chip-macros,$*) verif/mutate/surroundings.v' \
	    -p 'hierarchy -check -top surroundings; proc; flatten; techmap; setundef -zero; aigmap' \
	    -p 'opt_clean -purge; write_aiger -zinit -symbols $@'

$(foreach chip,$(CHIPS),$(call device,$(MUTATE)/$(chip),$(chip), \
    $(MUTATE)/$(chip).v verif/mutate/mutant.v, \
    --top-module mutant -Wno-lint -Wno-fatal,-DLABEL=mutant -DTOP=mutant -O1))

$(MUTATE)/%.so: $(MUTATE)/%.o $(call objects,verif/mutate/choice.c) $(VERILATED)
	$(link-device)
$(call objects,verif/mutate/choice.c): private OBJECT_FLAGS := -fPIC

$(MUTATE)/judge: $(call objects,$(filter-out %/choice.c,$(wildcard verif/mutate/*.c))) $(BENCH)
	$(link)

$(MUTATE)/%.txt: $(MUTATE)/judge $(MUTATE)/%.so $(MUTATE)/%.aig $(wildcard verif/scenarios/*.i2c)
	$(call step,JUDGE) $< $(MUTATE)/$* >$@

# The PCA9632 takes as long as the others together, so it starts first.
FATES := $(patsubst %,$(MUTATE)/%.txt,pca9632 $(filter-out pca9632,$(CHIPS)))

.PHONY: mutate
mutate: $(FATES) ## Run the regression on 1,000 mutants; MUTANTS=25 takes a tenth
	$(Q)awk -f verif/mutate/report.awk verif/mutate/survivors.txt $(FATES)
