file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
if(NOT SUMFORGE_LATTICE)
  list(FILTER sources EXCLUDE REGEX "/kernels/lists/lattice/")
endif()
add_library(sumforge_kernels OBJECT ${sources})
sumforge_settings(sumforge_kernels)
# It includes itself, once for each instruction set.
set_source_files_properties(simd/targets.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(sumforge_kernels PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(sumforge_kernels PRIVATE PkgConfig::sumforge_gmp PkgConfig::sumforge_hwy
  $<$<BOOL:${SUMFORGE_LATTICE}>:PkgConfig::sumforge_fplll>)
