# Devices with planted faults, for the tests: $(BUILD)/faults/FAULT.so

FAULTS := late_led wrong_bit no_ack
FAULTY := $(RTL) verif/faults/faulty_pca9532.v

$(foreach fault,$(FAULTS),$(call device,$(BUILD)/faults/$(fault),pca9532,$(FAULTY), \
    --top-module faulty_pca9532 -GCLK_HZ=$(CLK_HZ) -GFAULT='"$(fault)"', \
    -DLABEL=rtl -DTOP=faulty_pca9532 -O1))

# These stand for a user's design, which is judged by its pins. The last has no fault.
DESIGNS := dark no_reset none
$(foreach fault,$(DESIGNS),$(call device,$(BUILD)/faults/$(fault),pca9532,$(FAULTY), \
    --top-module faulty_pca9532 -GCLK_HZ=$(CLK_HZ) -GFAULT='"$(fault)"',-DLABEL=design -DTOLERANT -O1))

$(BUILD)/faults/%.so: $(BUILD)/faults/%.o $(VERILATED)
	$(link-device)

test-needs: $(patsubst %,$(BUILD)/faults/%.so,$(FAULTS) $(DESIGNS))

.PHONY: lint-faults
lint-verilog: lint-faults
lint-faults: | have-verilator
	$(Q)$(VERILATOR) --lint-only -Wall --top-module faulty_pca9532 $(FAULTY)
