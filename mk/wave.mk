# The programs that read sigrok's captures, and those that check our FSTs.

PACKAGES += sigrok-cli unzip gtkwave
