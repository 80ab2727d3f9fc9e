# The simulated board. It builds on board.mk, which is read first.

# The rows of the manual's tables that give a signal's pin, for the board that heads the column.
$B/%.wiring: FORCE
	$(call remember,$(shell awk -F ' *[|] *' '/^[|] Signal/ { column = 0; \
	    for (i = 2; i < NF; i++) if (tolower($$i) == "$*") column = i } \
	    /^[|] `/ && column { gsub(/`/, ""); print $$2, $$column + 0 } !/^[|]/ { column = 0 }' docs/boards.md))

# $(call served,NAME,SOURCES,VERILATOR FLAGS) gives the rules for NAME.sim, a self-test on a terminal.
define served
$(call device,$B/$1,,$2,$3,-O1)
$B/$1.o: verif/board/fpga.cpp verif/board/fpga.h
$B/$1.o: private SHIM_SOURCE := verif/board/fpga.cpp
endef

$B/%.sim: $B/%.o $(call objects,verif/board/serve.c) $(BENCH)
	$(link)

# $(call selftest-pads,NAME) and $(call dropin-pads,NAME,CHIP) simulate NAME.bin.
selftest-pads = $(eval $(call served,$1,verif/board/selftest_pads.v,-I$B/$1)) \
    $(eval $B/$1.o: $B/$1/fabric.vh)
dropin-pads = $(call device,$B/$1,$2,verif/board/dropin_pads.v, \
    -I$B/$1 -GOPEN_DRAIN=$(if $(filter pca9632,$2),0,1),-DLABEL=pads -O1) \
    $(eval $B/$1.o: $B/$1/fabric.vh)

$B/%-dropin.so: $B/%-dropin.o $(VERILATED)
	$(link-device)

# $(call board-sim,BOARD-CHIP,CHIP) gives the rules for checking that pair's two bitstreams.
define board-sim
.PHONY: board-sim-$1
board-sim-$1: $(BUILD)/dimsim $B/$1-dropin.so $B/$1-selftest.sim
	$(Q)$(BUILD)/dimsim run --dut $B/$1-dropin.so --fail-dir $(BUILD)/fail/$1 $$(call scripts-for,$2)
	$(Q)$B/$1-selftest.sim $(BUILD)/dimsim board --timeout 1min --fail-dir $(BUILD)/fail/$1 \
	    --count $(if $(SHORT),1,5) $$(call scripts-for,$2)
endef

ifneq ($(and $(filter board-sim%,$(MAKECMDGOALS)),$(filter-out 12000000,$(CLK_HZ))),)
$(error the boards' clock is 12 MHz, so board-sim needs the default CLK_HZ)
endif

$(foreach board,$(BOARDS),$(foreach chip,$(CHIPS), \
    $(call selftest-pads,$(board)-$(chip)-selftest) \
    $(call dropin-pads,$(board)-$(chip)-dropin,$(chip)) \
    $(eval $(call board-sim,$(board)-$(chip),$(chip)))))

# Planted faults. In the self-test, the PCA9532's LED6 goes dark a clock late.
LATE_RTL := $(filter-out %/dimsim_chip.v,$(BOARD_RTL)) verif/faults/faulty_pca9532.v $B/late_chip.v
$B/late_chip.v: rtl/board/dimsim_chip.v
	$(call step,PLANT) sed 's/ pca9532 #(CLK_HZ)/ faulty_pca9532 #(CLK_HZ, "late_led")/' $< >$@
$(eval $(call board-netlist,late-selftest,pca9532,selftest,$(LATE_RTL)))
$(eval $(call bitstream,icestick,late-selftest,constraints/icestick-selftest.pcf))
$(call selftest-pads,icestick-late-selftest)

# In the drop-in, the pins of LED0 and LED1 are swapped, and LED7 drives high in place of low.
$B/miswired.pcf: constraints/icestick-dropin.pcf
	$(call step,PLANT) sed -e 's/led\[0\]/led[1]/' -e t -e 's/led\[1\]/led[0]/' $< >$@
$B/miswired.v: rtl/board/dimsim_dropin.v
	$(call step,PLANT) sed 's/? led_o\[i\] :/? i == 7 :/' $< >$@
$(eval $(call board-netlist,miswired-dropin,pca9531,dropin, \
    $(filter-out %/dimsim_dropin.v,$(BOARD_RTL)) $B/miswired.v))
$(eval $(call bitstream,icestick,miswired-dropin,$B/miswired.pcf))
$(call dropin-pads,icestick-miswired-dropin,pca9531)

$B/early-dropin/fabric.vh: verif/board/early.vh
	$(call step,PLANT) cp $< $@
$(call dropin-pads,early-dropin,pca9531)

$(BUILD)/board-tests: $(call objects,verif/board/test_bitstreams.c) $(RUNNER)
	$(link-tests)

.PHONY: board-sim board-sim-faults
board-sim-faults: $(BUILD)/board-tests $(BUILD)/dimsim $B/icestick-late-selftest.sim \
    $B/icestick-miswired-dropin.so $B/early-dropin.so
	$(Q)$(BUILD)/board-tests

board-sim: ## Check the real bitstreams on a simulated board; SHORT=1 leaves out the long scripts
board-sim: board-sim-faults $(foreach board,$(BOARDS),$(CHIPS:%=board-sim-$(board)-%))

# make test takes the self-test straight from its RTL: $(call rtl-selftest,NAME,CHIP,HZ,SOURCES)
rtl-selftest = $(eval test-needs: $B/rtl-$1.sim) \
    $(eval $(call served,rtl-$1,$4,--top-module dimsim_selftest -GCHIP='"$2"' -GCLK_HZ=$3))
$(call rtl-selftest,pca9632,pca9632,$(CLK_HZ),$(BOARD_RTL))
$(call rtl-selftest,pca9532,pca9532,$(CLK_HZ),$(BOARD_RTL))
$(call rtl-selftest,late,pca9532,$(CLK_HZ),$(LATE_RTL))
$(call rtl-selftest,odd-clock,pca9531,12345678,$(BOARD_RTL))

$(BUILD)/tidy/fpga.ok: verif/board/fpga.cpp verif/board/fpga.h $B/rtl-pca9632.o .clang-tidy
	$(call need,clang-tidy,clang-tidy)
	$(call step,TIDY) clang-tidy --quiet $< -- -fno-caret-diagnostics $(DEVICE_FLAGS) \
	    -isystem $B/rtl-pca9632.obj -include Vboard_rtl_pca9632.h -DMODEL=Vboard_rtl_pca9632 && touch $@
lint-tidy: $(BUILD)/tidy/fpga.ok
