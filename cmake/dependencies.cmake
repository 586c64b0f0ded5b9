# What the library links. The Debian packages are listed in `dev`.
find_package(Threads REQUIRED)
find_package(TBB 2021 REQUIRED)
find_package(fmt 9 REQUIRED)
find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS container)
find_package(PkgConfig REQUIRED)
pkg_check_modules(sumforge_gmp REQUIRED IMPORTED_TARGET gmpxx)
pkg_check_modules(sumforge_hwy REQUIRED IMPORTED_TARGET libhwy>=1.0.3)
pkg_check_modules(sumforge_hwloc REQUIRED IMPORTED_TARGET hwloc>=2.5)

set(sumforge_dependencies
  Threads::Threads TBB::tbb fmt::fmt Boost::container
  PkgConfig::sumforge_gmp PkgConfig::sumforge_hwy PkgConfig::sumforge_hwloc)
