# Bitstreams for the iCE40 boards, and the simulated board. docs/boards.md is the manual.

BOARDS := icebreaker icestick
BOARD_TOPS := dropin selftest
FPGA_icebreaker := up5k sg48
FPGA_icestick := hx1k tq144

BOARD_RTL := $(RTL) $(wildcard rtl/board/*.v)
# Where everything for the boards is made.
B := $(BUILD)/board

# Between the self-test's two clocks: half a period, less ample time for its clock gate.
CROSSING_NS := 25

# $(call synth-ice40,TOP) are Yosys commands. A newer Yosys leaves a $scopeinfo cell for each instance
# that it flattens, which an older nextpnr would try to place.
synth-ice40 = synth_ice40 -top $1; delete t:?scopeinfo

# $(call board-netlist,NAME,CHIP,TOP,SOURCES) gives the rule for NAME.json, which suits any board.
define board-netlist
$B/$1.json: $4 $B/clock
	$$(call need,yosys,yosys)
	$$(call step,SYNTH) yosys -q -w 'support for tri-state' -p 'read_verilog -defer $4; \
	    chparam -set CHIP "$2" $(if $(filter selftest,$3),-set CLK_HZ $(CLK_HZ)) dimsim_$3; \
	    $(call synth-ice40,dimsim_$3); write_json $$@'
endef

$B/clock: FORCE
	$(call remember,$(CLK_HZ))

# $(call bitstream,BOARD,NAME,PINS) gives the rules for BOARD-NAME.bin, and for unpacking it.
define bitstream
$B/$1-$2.asc: $B/$2.json $3 mk/route.sh
	$$(call need,nextpnr-ice40,nextpnr-ice40)
	$$(call step,ROUTE) mk/route.sh $(FPGA_$1) $(CROSSING_NS) $$< $3 $$@
$B/$1-$2/fabric.vh: $B/$1-$2.bin $B/$1.wiring verif/board/unpack.sh
	$$(call need,icebox_vlog,fpga-icestorm)
	$$(call step,UNPACK) verif/board/unpack.sh $$< $(lastword $(FPGA_$1)) $B/$1.wiring $$@
endef

$B/%.bin: $B/%.asc
	$(call need,icepack,fpga-icestorm)
	$(call step,PACK) icepack $< $@

$(foreach chip,$(CHIPS),$(foreach top,$(BOARD_TOPS), \
    $(eval $(call board-netlist,$(chip)-$(top),$(chip),$(top),$(BOARD_RTL))) \
    $(foreach board,$(BOARDS), \
        $(eval $(call bitstream,$(board),$(chip)-$(top),constraints/$(board)-$(top).pcf)))))

.PHONY: bitstreams flash
bitstreams: ## Build every bitstream, and fail if one misses timing
bitstreams: $(foreach board,$(BOARDS),$(foreach top,$(BOARD_TOPS),$(CHIPS:%=$B/$(board)-%-$(top).bin)))

# $(call choice,VARIABLE,VALUES) is the variable's value, which must be one of those.
choice = $(or $(if $(word 2,$($1)),,$(filter $($1),$2)),$(error $1 must be one of: $2))
ifneq ($(filter flash,$(MAKECMDGOALS)),)
TOP := dropin
flash: $B/$(call choice,BOARD,$(BOARDS))-$(call choice,CHIP,$(CHIPS))-$(call choice,TOP,$(BOARD_TOPS)).bin
endif
flash: ## Program a board: BOARD=icestick CHIP=pca9532, and TOP=selftest for dimsim board
	$(call need,iceprog,fpga-icestorm)
	$(if $(findstring pca9632-dropin,$<),@echo "note: at 12 MHz this PCA9632 is for buses of up to 400 kHz: see docs/boards.md" >&2)
	$(Q)iceprog $<

.PHONY: lint-board
lint-verilog: lint-board
lint-board: | have-verilator
	$(Q)for chip in $(CHIPS); do for top in $(BOARD_TOPS); do \
	    $(VERILATOR) --lint-only -Wall --default-language 1364-2005 -GCHIP=\"$$chip\" \
	        --top-module dimsim_$$top $(BOARD_RTL) || exit; done; done
