// Paths start from this folder, as -F reads them.
-y ../../rtl
led_board.v
