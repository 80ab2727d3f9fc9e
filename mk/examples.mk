# The examples. The tests run them.

EXAMPLES := $(BUILD)/examples/test_status_led $(BUILD)/examples/front_panel

$(BUILD)/examples/test_status_led: $(call objects,$(wildcard examples/firmware/*.c)) $(BUILD)/libdimmer.a
	$(link)

$(BUILD)/examples/front_panel: $(wildcard examples/top/*.v) $(RTL)
	$(call need,iverilog,iverilog)
	$(call step,IVERILOG) iverilog -g2005 -s front_panel_tb -o $@ $^

.PHONY: examples lint-examples
examples: $(EXAMPLES) ## Build and run the examples
	$(Q)$(foreach example,$^,$(example) &&) :

test-needs: $(EXAMPLES)

lint-verilog: lint-examples
lint-examples: | have-verilator
	$(Q)$(VERILATOR) --lint-only -Wall --top-module front_panel examples/top/front_panel.v $(RTL)
