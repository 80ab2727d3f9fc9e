# Verilated devices: the RTL that is built in, and the rules for those that --dut loads.

PACKAGES += verilator

RTL := $(wildcard rtl/*.v)
VERILATOR ?= verilator
# Quiet, because `make setup` and `make help` must work before Verilator is installed.
VERILATOR_INCLUDE := $(shell $(VERILATOR) --getenv VERILATOR_ROOT 2>/dev/null)/include

CXXFLAGS ?= -O3
VERILATE := $(VERILATOR) --cc -O3 --x-assign fast --x-initial fast --no-timing
DEVICE_FLAGS = -std=gnu++17 -fPIC -fvisibility=hidden $(PROJECT_FLAGS) $(CPPFLAGS) \
    -isystem $(VERILATOR_INCLUDE) -isystem $(VERILATOR_INCLUDE)/vltstd
DEVICE_CXX = $(CXX) $(DEVICE_FLAGS) $(CXXFLAGS) $(SANITIZERS)
SHIM_SOURCE := bench/sim/device/shim.cpp
SHIM := $(SHIM_SOURCE) bench/sim/device/inner_signals.hpp bench/sim/device/device.h cmodel/dimmer.h

# The shim and the generated code are compiled as one, so that eval() is inlined into its loop.
define device-rule
$1.o: $3 $$(SHIM) $$(SETTINGS) | have-verilator
	$$(call step,VERILATE) rm -rf $1.obj && $$(VERILATE) --Mdir $1.obj --prefix $6 $3 $4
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

$(BUILD)/verilator/%.o: $(SETTINGS) | have-verilator
	$(call step,CXX) $(DEVICE_CXX) -O1 -c $(VERILATOR_INCLUDE)/$*.cpp -o $@
VERILATED := $(BUILD)/verilator/verilated.o $(BUILD)/verilator/verilated_threads.o \
    $(BUILD)/verilator/verilated_dpi.o

# A file for --dut is made by: PATH.so: DEVICE.o... $(VERILATED) ; $(link-device)
link-device = $(call step,LINK) $(CXX) -shared $(SANITIZERS) $(LDFLAGS) $^ -pthread -o $@

# $(call chip-macros,CHIP) describes a chip to Verilog that can hold any of them.
chip-macros = -DCHIP=$1 -DCLK_HZ=$(CLK_HZ) $(shape-$1)
shape-pca9531 := -DLEDS=8 -DSTORED=6
shape-pca9532 := -DLEDS=16 -DSTORED=8
shape-cat9532 := $(shape-pca9532)
shape-pca9632 := -DLEDS=4 -DSTORED=13 -DPUSH_PULL

# For the cores that are linked in. With -fPIC, each eval() would make a call to reach Verilator's
# thread-local state. Not under UBSan: with -fPIE, ld turns the `add` that finds that state into a
# `lea`, and gcc's null check then tests stale flags.
BUILT_IN := $(if $(SANITIZE),,-DINLINE_EVAL -fPIE -fno-tree-vectorize)

$(foreach chip,$(CHIPS), \
    $(call device,$(BUILD)/rtl/$(chip),$(chip),$(RTL) bench/sim/device/one_eval.v, \
        --top-module one_eval $(call chip-macros,$(chip)), \
        -DLABEL=rtl -DTOP=one_eval__DOT__u_core -DONE_EVAL $(BUILT_IN)) \
    $(call device,$(BUILD)/inner/$(chip),$(chip),$(RTL), \
        --top-module $(chip) -GCLK_HZ=$(CLK_HZ) --vpi --public-flat-rw, \
        -DLABEL=rtl -DTOP=$(chip) -DINNER -DSYMBOL=dimsim_inner_$(chip) -O0))

$(BUILD)/libbench.a: $(CHIPS:%=$(BUILD)/rtl/%.o) $(CHIPS:%=$(BUILD)/inner/%.o) $(VERILATED) \
    $(BUILD)/verilator/verilated_vpi.o

.PHONY: have-verilator
have-verilator:
	$(call need,$(VERILATOR),verilator)
	$(call need,$(firstword $(CXX)),g++)
