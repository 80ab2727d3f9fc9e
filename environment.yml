# The tools for the build, the tests and the proofs, for a user with no root or no apt:
#
#   conda env create -f environment.yml && conda activate dimsim
name: dimsim
channels:
  - conda-forge
  - nodefaults
dependencies:
  - make
  - c-compiler
  - cxx-compiler
  - verilator >=5.006
  - zlib
  - cmocka
  - libxml2
  - gawk
  - groff
  - gtkwave
  - iverilog
  - lcov
  - parallel
  - yosys >=0.23
