find_package(benchmark REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS reference/*.cpp)
add_executable(sumforge_reference ${sources})
sumforge_internal(sumforge_reference)
set_target_properties(sumforge_reference PROPERTIES OUTPUT_NAME sumforge-reference)
target_link_libraries(sumforge_reference PRIVATE sumforge_engine sumforge_kernels benchmark::benchmark)
