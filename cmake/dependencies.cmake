# What the library links. The Debian packages are listed in `dev` and missing.cmake.
# The includer sets sumforge_need to QUIET or nothing, and gets the names of those that were
# not found in sumforge_missing.
find_package(Threads ${sumforge_need})
find_package(Iconv ${sumforge_need})
find_package(TBB 2021 ${sumforge_need})
find_package(fmt 9 ${sumforge_need})
find_package(Boost 1.74 CONFIG ${sumforge_need} COMPONENTS container context)
find_package(PkgConfig ${sumforge_need})
if(PKG_CONFIG_FOUND)
  pkg_check_modules(sumforge_gmp ${sumforge_need} IMPORTED_TARGET gmpxx)
  pkg_check_modules(sumforge_hwy ${sumforge_need} IMPORTED_TARGET libhwy>=1.0.3)
  pkg_check_modules(sumforge_hwloc ${sumforge_need} IMPORTED_TARGET hwloc>=2.5)
  pkg_check_modules(sumforge_libzip ${sumforge_need} IMPORTED_TARGET libzip>=1.5)
  pkg_check_modules(sumforge_expat ${sumforge_need} IMPORTED_TARGET expat)
  pkg_check_modules(sumforge_uchardet ${sumforge_need} IMPORTED_TARGET uchardet)
  pkg_check_modules(sumforge_utf8proc ${sumforge_need} IMPORTED_TARGET libutf8proc)
  pkg_check_modules(sumforge_zstd ${sumforge_need} IMPORTED_TARGET libzstd>=1.4)
  if(SUMFORGE_LATTICE)
    pkg_check_modules(sumforge_fplll QUIET IMPORTED_TARGET fplll>=5.4)
  endif()
endif()

set(sumforge_dependencies
  Threads::Threads Iconv::Iconv TBB::tbb fmt::fmt Boost::container Boost::context
  PkgConfig::sumforge_gmp PkgConfig::sumforge_hwy PkgConfig::sumforge_hwloc
  PkgConfig::sumforge_libzip PkgConfig::sumforge_expat PkgConfig::sumforge_uchardet
  PkgConfig::sumforge_utf8proc PkgConfig::sumforge_zstd)

# A build without fplll lacks the lattice kernel. A static library that has it needs it.
if(SUMFORGE_LATTICE AND (sumforge_fplll_FOUND OR sumforge_is_static))
  list(APPEND sumforge_dependencies PkgConfig::sumforge_fplll)
else()
  set(SUMFORGE_LATTICE OFF)
endif()

set(sumforge_missing)
if(NOT PKG_CONFIG_FOUND)
  list(APPEND sumforge_missing PkgConfig)
endif()
foreach(sumforge_dependency IN LISTS sumforge_dependencies)
  if(NOT TARGET ${sumforge_dependency})
    list(APPEND sumforge_missing ${sumforge_dependency})
  endif()
endforeach()
list(TRANSFORM sumforge_missing REPLACE "^PkgConfig::sumforge_|::.*" "")
