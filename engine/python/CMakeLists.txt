find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
nanobind_add_module(_core NOMINSIZE NB_SUPPRESS_WARNINGS NB_DOMAIN sumforge ${sources})
sumforge_settings(_core)
target_link_libraries(_core PRIVATE sumforge::sumforge)
install(TARGETS _core LIBRARY DESTINATION sumforge)
