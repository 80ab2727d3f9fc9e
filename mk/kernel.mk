# Linux's own LED drivers on the RTL, under QEMU. The kernel is built once, in KERNEL.

KERNEL ?= $(BUILD)/kernel
LINUX_SOURCE ?= $(lastword $(sort $(wildcard /usr/src/linux-source-*.tar.xz)))
ARM := arm-linux-gnueabi-
# With none of this make's variables, since the kernel has a V and a CFLAGS of its own.
make-linux = MAKEFLAGS= make -s -j$$(nproc) -C $(KERNEL)/source ARCH=arm CROSS_COMPILE=$(ARM)

.PHONY: kernel have-kernel-tools
kernel: $(BUILD)/dimsim $(BUILD)/faults/late_led.so $(addprefix $(KERNEL)/,zImage initrd $(CHIPS:=.dtb)) ## Boot Linux's LED drivers on each chip, or with DUT=FILE CHIPS=NAME on a design
	$(Q)verif/kernel/drivers.sh $(BUILD)/dimsim $(KERNEL) $(call quote,$(or $(DUT),rtl)) $(CHIPS)
	$(Q)! verif/kernel/drivers.sh $(BUILD)/dimsim $(KERNEL) $(BUILD)/faults/late_led.so pca9532 \
	    >$(KERNEL)/fault.log && grep -q 'differs at clock' $(KERNEL)/fault.log
	@echo 'PASS: a planted fault is caught'

have-kernel-tools:
	$(call need,file:$(or $(LINUX_SOURCE),/usr/src/linux-source-*.tar.xz),linux-source)
	$(call need,xz,xz-utils)
	$(call need,$(ARM)gcc,gcc-arm-linux-gnueabi)
	$(call need,file:/usr/arm-linux-gnueabi/lib/libc.a,libc6-dev-armel-cross)
	$(call need,flex,flex)
	$(call need,bison,bison)
	$(call need,bc,bc)
	$(call need,dtc,device-tree-compiler)
	$(call need,qemu-system-arm,qemu-system-arm)

$(KERNEL)/source/Makefile: | have-kernel-tools
	$(call step,UNPACK) rm -rf $(@D) $(@D).part && mkdir $(@D).part && \
	    tar -xf $(LINUX_SOURCE) --strip-components 1 -C $(@D).part && mv $(@D).part $(@D)

$(KERNEL)/zImage: verif/kernel/linux.config $(KERNEL)/source/Makefile | have-kernel-tools
	$(call step,LINUX) $(make-linux) KCONFIG_ALLCONFIG=$(abspath $<) allnoconfig
	$(Q)! grep -E '^CONFIG_(I2C|LEDS|GPIO)' $< | grep -vxFf $(KERNEL)/source/.config || \
	    { echo 'This Linux lacks those options' >&2; exit 2; }
	$(Q)$(make-linux) zImage && cp $(KERNEL)/source/arch/arm/boot/zImage $@

$(KERNEL)/initrd: verif/kernel/init.c | $(KERNEL)/zImage
	$(call step,INITRD) $(ARM)gcc -std=c11 -D_GNU_SOURCE $(WARNINGS) -Os -s -static $< -o $(@D)/init && \
	    echo 'file /init $(@D)/init 755 0 0' | $(KERNEL)/source/usr/gen_init_cpio - >$@

$(KERNEL)/virt.dts: | have-kernel-tools
	$(call step,QEMU) qemu-system-arm -M virt,dumpdtb=$(@D)/virt.dtb -nodefaults -display none && \
	    dtc -q -I dtb -o $@ $(@D)/virt.dtb

$(KERNEL)/%.dtb: verif/kernel/board.dts $(KERNEL)/virt.dts
	$(call step,DTC) $(CC) -E -P -undef -x assembler-with-cpp -DCHIP_$* $< | dtc -q -i $(@D) -o $@
