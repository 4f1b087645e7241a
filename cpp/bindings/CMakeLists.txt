find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 3.0 REQUIRED CONFIG)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
pybind11_add_module(_core NO_EXTRAS ${sources})
target_include_directories(_core PRIVATE ../src)  # For rcompat and tuning, which are no part of the C++ API.
target_link_libraries(_core PRIVATE spherecast::spherecast)
target_compile_definitions(_core PRIVATE SPHERECAST_VERSION="${PROJECT_VERSION}")
# The bindings hold no arithmetic, and optimising them would double the build time.
target_compile_options(_core PRIVATE $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O1>)
spherecast_warnings(_core)
install(TARGETS _core DESTINATION spherecast COMPONENT python)
