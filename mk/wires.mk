# The cores on a bus of resistors and capacitors. docs/rtl.md has the method.

WIRES := $(BUILD)/wires

$(WIRES)/measure: $(call objects,$(wildcard verif/wires/*.c)) $(BENCH)
	$(link)

# A planted fault: a filter that removes spikes and no more. It must lose transfers, and hold time.
$(WIRES)/short_filter.v: $(RTL)
	$(call step,PLANT) sed -E 's/(FILTER_NS *= *)300/\170/' $^ >$@
$(call device,$(WIRES)/short_filter,pca9532,$(WIRES)/short_filter.v, \
    --top-module pca9532 -GCLK_HZ=100000000,-DLABEL=rtl -UCLK_HZ -DCLK_HZ=100000000 -O1)
$(WIRES)/short_filter.so: $(WIRES)/short_filter.o $(VERILATED)
	$(link-device)

.PHONY: wires
wires: $(WIRES)/measure $(WIRES)/short_filter.so ## Put the cores on a bus with slow edges and noise, and print losses and margins
	$(Q)$< rtl rtl@48MHz rtl@100MHz
	$(Q)! $< $(word 2,$^) >$(WIRES)/planted.txt && grep -Eq 'Standard +100 +0 +[1-9][0-9]* +[0-9]+ +-.*FAIL' $(WIRES)/planted.txt || \
	    { cat $(WIRES)/planted.txt; echo 'FAIL: a short filter was not caught'; exit 1; }
	@echo 'PASS a short filter is caught'
