file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(sumforge_cli ${sources})
# The engine is linked in, so that the one file can be copied to the nodes of a cluster.
sumforge_front_end(sumforge_cli)
target_include_directories(sumforge_cli PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(sumforge_cli PRIVATE CLI11::CLI11)
set_target_properties(sumforge_cli PROPERTIES OUTPUT_NAME sumforge)
# Nothing here is hot, and optimising CLI11 would be a quarter of the whole build.
target_compile_options(sumforge_cli PRIVATE $<IF:$<CONFIG:Sanitize,Debug>,-O0,-O1>)
