# Unbounded proofs. docs/proofs.md has the properties.

# The RTL behind one set of ports. chip-macros says which chip that is.
ANY_CHIP := $(RTL) verif/formal/any_chip.v

# A failure is printed at once, since make removes the file.
$(BUILD)/formal/%.txt: $(ANY_CHIP) $(wildcard verif/formal/*) $(BUILD)/formal/settings | have-provers
	$(call step,PROVE) verif/formal/prove.sh $* $(basename $@) $(CLK_HZ) '$(call chip-macros,$*)' \
	    $(ANY_CHIP) >$@ || { cat $@; exit 1; }

$(BUILD)/formal/settings: FORCE
	$(call remember,$(CLK_HZ))

.PHONY: formal have-provers
formal: $(CHIPS:%=$(BUILD)/formal/%.txt) ## Prove the properties of each chip, without bound
	$(Q)cat $^

have-provers:
	$(call need,yosys,yosys)
	$(call need,yosys-abc,yosys)
	$(call need,awk,mawk)

# The other files here use what only Yosys understands.
.PHONY: lint-formal
lint-verilog: lint-formal
lint-formal: | have-verilator
	$(Q)for module in observer spiker; do \
	    $(VERILATOR) --lint-only -Wall verif/formal/$$module.v || exit; done
