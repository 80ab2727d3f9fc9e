/* A list as Verilator reads it,
   with -F */
+define+RATE=27_000_000+UNUSED  // two at once
-Wall -y "${TREE}/rtl"
-F inner.f
