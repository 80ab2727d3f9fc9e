--top-module pads
../pads.v
