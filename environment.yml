# All that the build, the reports and the tests need, for those who are not root. See docs/install.md.
name: isleplan
channels:
  - conda-forge
  - nodefaults
dependencies:
  # The tools, with the headers of a glibc as old as that of RHEL 8
  - cmake
  - make
  - gcc_linux-64
  - gxx_linux-64
  - sysroot_linux-64=2.28
  # The program and the library
  - openmpi=5
  - hdf5=*=nompi*
  - zlib
  - libboost-devel
  - libhwy
  - nlohmann_json
  - tomlplusplus
  - fmt
  - libzip
  - expat
  # Reports
  - python
  - h5py
  - matplotlib-base
  - numpy
  - scipy
  # Tests and micro-benchmarks
  - gtest
  - gmock
  - benchmark
  - pytest
  - jsonschema
  - openpyxl
