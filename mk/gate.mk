# Lockstep on the netlists that synth_ice40 makes of the cores, with Yosys's models of the cells.

PACKAGES += yosys

# $(call scripts-for,CHIP) are the scenarios with that chip. SHORT=1 drops those that wait for 10 ms or more.
LONG_WAIT := ^(wait|measure [^ ]+) ([0-9.]+s|[0-9]{2,}(\.[0-9]+)?ms)
scripts-for = $(shell grep -l '^chip $1' verif/scenarios/*.i2c $(if $(SHORT),| xargs grep -LE '$(LONG_WAIT)'))

$(BUILD)/gate/%.v: $(RTL) $(BUILD)/board/clock
	$(call need,yosys,yosys)
	$(call step,SYNTH) yosys -q -p 'read_verilog -defer $(RTL); chparam -set CLK_HZ $(CLK_HZ) $*' \
	    -p '$(call synth-ice40,$*); splitnets; opt_clean -purge; write_verilog -noattr $@'

$(BUILD)/gate/cells.v:
	$(call need,yosys,yosys)
	$(call step,COPY) yosys -q -p 'write_file $@ +/ice40/cells_sim.v'

$(foreach chip,$(CHIPS),$(call device,$(BUILD)/gate/$(chip),$(chip), \
    $(BUILD)/gate/cells.v $(BUILD)/gate/$(chip).v, \
    --top-module $(chip) -DNO_ICE40_DEFAULT_ASSIGNMENTS -Wno-lint -Wno-UNOPTFLAT,-DLABEL=gate -O1))

$(BUILD)/gate.so: $(CHIPS:%=$(BUILD)/gate/%.o) $(VERILATED)
	$(link-device)

.PHONY: gate
gate: $(BUILD)/dimsim $(BUILD)/gate.so ## Run the scenarios on the synthesized netlists; SHORT=1 for fewer
	$(Q)$(BUILD)/dimsim run --dut $(BUILD)/gate.so --fail-dir $(BUILD)/fail/gate $(call scripts-for)
