# Verilated devices: the RTL that is built in, and the rules for those that --dut loads.

RTL := $(wildcard rtl/*.v)
VERILATOR ?= verilator
# Quiet, because `make setup` and `make help` must work before Verilator is installed.
VERILATOR_INCLUDE := $(shell $(VERILATOR) --getenv VERILATOR_ROOT 2>/dev/null)/include

# Another Verilator means another runtime and other generated code.
VERILATOR_STAMP := $(BUILD)/verilator/version
$(VERILATOR_STAMP): FORCE | have-verilator
	$(call remember,$(shell $(VERILATOR) --version 2>/dev/null) $(VERILATOR_INCLUDE))
# So that a missing or old one is said before anything is compiled.
$(CLI_OBJECTS) $(BENCH_OBJECTS): | have-verilator

CXXFLAGS ?= -O3
VERILATE := $(VERILATOR) --cc -O3 --x-assign fast --x-initial fast --no-timing
DEVICE_FLAGS = -std=gnu++17 -fPIC -fvisibility=hidden $(PROJECT_FLAGS) -DCLK_HZ=$(CLK_HZ) $(CPPFLAGS) \
    -isystem $(VERILATOR_INCLUDE) -isystem $(VERILATOR_INCLUDE)/vltstd
DEVICE_CXX = $(CXX) $(DEVICE_FLAGS) $(CXXFLAGS) $(SANITIZERS)
SHIM_SOURCE := bench/sim/device/shim.cpp
SHIM := $(SHIM_SOURCE) bench/sim/device/inner_signals.hpp bench/sim/device/device.h cmodel/dimmer.h

# The shim and the generated code are compiled as one, so that eval() is inlined into its loop.
define device-rule
$1.o: $3 $$(SHIM) $$(SETTINGS) $$(VERILATOR_STAMP)
	$$(call step,VERILATE) rm -rf $1.obj && $$(VERILATE) --Mdir $1.obj --prefix $6 $3 $4 >/dev/null
	$$(Q)for file in $1.obj/*.cpp; do echo "#include \"$$$${file##*/}\""; done >$1.obj/all.h
	$$(Q)$$(DEVICE_CXX) $$(WARNINGS) -isystem $1.obj -include all.h -DMODEL=$6 \
	    $(if $(filter pca9632,$2),-DPUSH_PULL) $(if $(findstring SYMBOL,$5),,-DSYMBOL=dimsim_device_$2) \
	    $5 -c $$(SHIM_SOURCE) -o $$@
endef

# $(call model-class,PATH) names the Verilated class of PATH.o.
model-class = V$(subst .,_,$(subst -,_,$(subst /,_,$(1:$(BUILD)/%=%))))

# $(call device,PATH,CHIP,SOURCES,VERILATOR FLAGS,SHIM FLAGS) gives the rule for PATH.o.
# shim.cpp lists its flags.
device = $(eval $(call device-rule,$1,$2,$3,$4,$5,$(call model-class,$1)))

# Under clang, an assertion in Verilator's runtime would need libatomic, which not every system has.
$(BUILD)/verilator/%.o: $(SETTINGS) $(VERILATOR_STAMP)
	$(call step,CXX) $(DEVICE_CXX) -O1 -DNDEBUG -c $(VERILATOR_INCLUDE)/$*.cpp -o $@
VERILATED := $(BUILD)/verilator/verilated.o $(BUILD)/verilator/verilated_threads.o \
    $(BUILD)/verilator/verilated_dpi.o

# A file for --dut is made by: PATH.so: DEVICE.o... $(VERILATED) ; $(link-device)
link-device = $(call step,LINK) $(CXX) -shared $(SANITIZERS) $(LDFLAGS) $^ -pthread -o $@

# $(call chip-macros,CHIP[,HZ]) describes a chip to Verilog that can hold any of them.
chip-macros = -DCHIP=$1 -DCLK_HZ=$(or $2,$(CLK_HZ)) $(shape-$1)
shape-pca9531 := -DLEDS=8 -DSTORED=6
shape-pca9532 := -DLEDS=16 -DSTORED=8
shape-cat9532 := $(shape-pca9532)
shape-pca9632 := -DLEDS=4 -DSTORED=13 -DPUSH_PULL

# For the cores that are linked in. With -fPIC, each eval() would make a call to reach Verilator's
# thread-local state. Not under UBSan: with -fPIE, ld turns the `add` that finds that state into a
# `lea`, and gcc's null check then tests stale flags.
BUILT_IN := $(if $(SANITIZE),,-DINLINE_EVAL -fPIE -fno-tree-vectorize)

# $(call built-in,FOLDER,SET,CHIP,HZ,MACROS) links a core into dimsim. dut.c names the sets.
built-in = $(eval $(BUILD)/libbench.a: $(BUILD)/$1/$3.o) \
    $(call device,$(BUILD)/$1/$3,$3,$(RTL) bench/sim/device/one_eval.v, \
        --top-module one_eval $(call chip-macros,$3,$4) $5, \
        -DLABEL=rtl -DTOP=one_eval__DOT__u_core -DONE_EVAL $(BUILT_IN) -DSYMBOL=dimsim_$2_$3 \
        -UCLK_HZ -DCLK_HZ=$4 $5)

# At 26.2 MHz nothing divides evenly, and the PCA9632's divider is a half that must round up.
OTHER_CLOCKS := 48000000 100000000 26200000

# At these two a filter's time is a whole number of clocks, and one count is at a power of two: the
# PCA9532's oscillator starts from 512, and the PCA9632's filter ends at 4.
$(call built-in,rtl/20000000,20000000,pca9532,20000000)
$(call built-in,rtl/31250000,31250000,pca9632,31250000)
# These two lie either side of a whole number, so a time that is a little off takes another count.
$(call built-in,rtl/93333333,93333333,pca9532,93333333)
$(foreach chip,cat9532 pca9632,$(call built-in,rtl/93333334,93333334,$(chip),93333334))
# These two lie either side of a half in the divider, so a rate that is 1 Hz off takes another.
$(foreach hz,12004351 12004352,$(call built-in,rtl/$(hz),$(hz),pca9531,$(hz)))
$(call built-in,rtl/no-time-out,no_time_out,pca9632,$(CLK_HZ),-DBUS_TIMEOUT=0)
# At 12 MHz no parameter is set, so that the defaults are checked too.
$(foreach chip,$(CHIPS), \
    $(call built-in,rtl,device,$(chip),$(CLK_HZ),$(if $(filter 12000000,$(CLK_HZ)),-DDEFAULTS)) \
    $(foreach hz,$(OTHER_CLOCKS),$(call built-in,rtl/$(hz),$(hz),$(chip),$(hz))) \
    $(call device,$(BUILD)/inner/$(chip),$(chip),$(RTL), \
        --top-module $(chip) -GCLK_HZ=$(CLK_HZ) --vpi --public-flat-rw, \
        -DLABEL=rtl -DTOP=$(chip) -DINNER -DSYMBOL=dimsim_inner_$(chip) -O0))

$(BUILD)/libbench.a: $(CHIPS:%=$(BUILD)/inner/%.o) $(VERILATED) \
    $(BUILD)/verilator/verilated_vpi.o

.PHONY: have-verilator
have-verilator:
	$(call need,$(VERILATOR),verilator)
	$(call need,$(firstword $(CXX)),g++)
