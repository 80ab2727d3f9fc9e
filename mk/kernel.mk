# Linux's own LED drivers on the RTL, under QEMU. The kernel is built once, in KERNEL.

KERNEL ?= $(BUILD)/kernel
LINUX_SOURCE ?= $(lastword $(sort $(wildcard /usr/src/linux-source-*.tar.xz)))
ARM := arm-linux-gnueabi-
# With none of this make's variables, since the kernel has a V and a CFLAGS of its own.
make-linux = MAKEFLAGS= make -s -j$$(nproc) -C $(KERNEL)/source ARCH=arm CROSS_COMPILE=$(ARM)

$(KERNEL)/source/Makefile:
	$(call need,file:$(or $(LINUX_SOURCE),/usr/src/linux-source-*.tar.xz),linux-source)
	$(call step,UNPACK) rm -rf $(@D) $(@D).part && mkdir $(@D).part && \
	    tar -xf $(LINUX_SOURCE) --strip-components 1 -C $(@D).part && mv $(@D).part $(@D)

$(KERNEL)/Image: verif/kernel/linux.config $(KERNEL)/source/Makefile
	$(call step,LINUX) $(make-linux) KCONFIG_ALLCONFIG=$(abspath $<) allnoconfig
	$(Q)! grep ^CONFIG $< | grep -vxFf $(KERNEL)/source/.config || { echo 'This Linux lacks those' >&2; exit 2; }
	$(Q)$(make-linux) Image && cp $(KERNEL)/source/arch/arm/boot/Image $@
