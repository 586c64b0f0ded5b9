# From Python 3.12 on, the module keeps to the stable ABI, and so serves all later versions.
find_package(Python 3.11 QUIET COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
if(NOT Python_FOUND)
  sumforge_stop_for_lack_of(Python)
endif()
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_folder OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(nanobind CONFIG REQUIRED HINTS ${nanobind_folder})

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
nanobind_add_module(_core STABLE_ABI NOMINSIZE NB_SUPPRESS_WARNINGS NB_DOMAIN sumforge ${sources})
sumforge_front_end(_core)
target_link_options(_core PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)

if(SKBUILD)
  install(TARGETS _core LIBRARY DESTINATION sumforge)
  install(TARGETS sumforge_cli RUNTIME DESTINATION sumforge/bin)
  return()
endif()

# Outside pip, the package is laid out in the build folder, with links to its Python files and to
# the program. It can be imported from there, and an edit of a Python file takes effect at once.
set(package ${PROJECT_BINARY_DIR}/python/sumforge)
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package})
file(CREATE_LINK ${PROJECT_BINARY_DIR}/bin ${package}/bin SYMBOLIC)
file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/sumforge sumforge/*.py* sumforge/py.typed)
foreach(module IN LISTS modules)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/sumforge/${module} ${package}/${module} SYMBOLIC)
endforeach()
