# Each core alone on the HX1K, at its default CLK_HZ. docs/rtl.md has the method.

PACKAGES += yosys nextpnr-ice40

MOST_CELLS_pca9531 := 260
MOST_CELLS_pca9532 := 315
MOST_CELLS_cat9532 := 320
MOST_CELLS_pca9632 := 530
LEAST_MHZ := 100
# Another Yosys makes other netlists of the same RTL, so under it the bars are only shown.
BARS_YOSYS := 0.23

$(BUILD)/size/%.json: $(RTL)
	$(call need,yosys,yosys)
	$(call step,SYNTH) yosys -q -p '$(call synth-ice40,$*); write_json $@' $(sort $^)

# With no pins given, nextpnr warns and chooses them. Its messages are shown only if it fails.
$(BUILD)/size/%.log: $(BUILD)/size/%.json
	$(call need,nextpnr-ice40,nextpnr-ice40)
	$(call step,ROUTE) nextpnr-ice40 --hx1k --package tq144 --json $< >$@ 2>&1 || { cat $@ >&2; false; }

.PHONY: size
size: $(CHIPS:%=$(BUILD)/size/%.log) ## Print each core's logic cells and MHz, and fail if one misses its bar
	$(Q)mk/size.sh $(BARS_YOSYS) $(LEAST_MHZ) \
	    $(foreach chip,$(CHIPS),$(BUILD)/size/$(chip).log $(MOST_CELLS_$(chip)))
