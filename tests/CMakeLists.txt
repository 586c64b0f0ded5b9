file(GLOB sources CONFIGURE_DEPENDS library/*.cpp)
add_executable(sumforge_tests ${sources})
sumforge_internal(sumforge_tests)
set_target_properties(sumforge_tests PROPERTIES OUTPUT_NAME sumforge-tests)
target_link_libraries(sumforge_tests PRIVATE sumforge_engine sumforge_kernels Catch2::Catch2WithMain)
# The time goes on the engine and the oracle, so optimising the rest only slows the build.
set_source_files_properties(library/oracle.cpp library/multisets.cpp library/scores.cpp
  PROPERTIES COMPILE_OPTIONS -O1)
target_compile_options(sumforge_tests PRIVATE -O0)

# Also run against the installed package, by tests/embedding. Here the sanitizers see it.
add_subdirectory(consumer)
set_target_properties(from_c PROPERTIES LINKER_LANGUAGE CXX)

# With Clang, `./dev fuzz` makes this a libFuzzer target. Otherwise it is only compiled.
if(SUMFORGE_FUZZ)
  add_executable(sumforge_fuzz fuzz/reading.cpp)
  target_link_libraries(sumforge_fuzz PRIVATE sumforge_engine sumforge_kernels)
  target_link_options(sumforge_fuzz PRIVATE -fsanitize=fuzzer)
else()
  add_library(sumforge_fuzz OBJECT fuzz/reading.cpp)
endif()
sumforge_internal(sumforge_fuzz)

# One test for each file, which Catch2 selects by the tag -# gives it.
file(GLOB suites RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/library library/*_test.cpp)
if(NOT SUMFORGE_LATTICE)
  list(FILTER suites EXCLUDE REGEX "^lattice_")
endif()
# A tag that selects nothing has to fail. Catch2 3 does that unasked, and has no option for it.
if(Catch2_VERSION VERSION_LESS 3)
  set(fail_if_none --warn NoTests)
endif()
foreach(suite IN LISTS suites)
  string(REPLACE ".cpp" "" suite ${suite})
  add_test(NAME ${suite} COMMAND sumforge_tests ${fail_if_none} "-#" "[#${suite}]")
  set_tests_properties(${suite} PROPERTIES TIMEOUT 600)
endforeach()
