cmake_minimum_required(VERSION 3.21)
project(spherecast VERSION 0.2.0 LANGUAGES CXX)

option(SPHERECAST_PYTHON "Build the Python extension" OFF)
option(SPHERECAST_TESTS "Build the C++ tests (needs doctest)" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release)
endif()

include(GNUInstallDirs)
include(cmake/warnings.cmake)
find_package(Threads REQUIRED)
if(NOT TARGET Eigen3::Eigen)
  # The suffix finds the cmeel-eigen wheel, which is how Eigen arrives with pip alone.
  find_package(Eigen3 3.4 REQUIRED CONFIG PATH_SUFFIXES cmeel.prefix/share/eigen3/cmake)
endif()

# Eigen's templates take most of the build. Large batches instantiate them fewer times, and GCC is
# quicker if it collects no garbage below a gigabyte.
if(NOT DEFINED CMAKE_UNITY_BUILD_BATCH_SIZE)
  set(CMAKE_UNITY_BUILD_BATCH_SIZE 36)
endif()
add_compile_options($<$<COMPILE_LANG_AND_ID:CXX,GNU>:--param=ggc-min-heapsize=1000000>)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS cpp/src/*.cpp)
add_library(spherecast ${sources})
add_library(spherecast::spherecast ALIAS spherecast)
target_compile_features(spherecast PUBLIC cxx_std_17)
target_include_directories(spherecast
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cpp/include>
         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE cpp/src)
target_link_libraries(spherecast PUBLIC Eigen3::Eigen PRIVATE Threads::Threads)
set_target_properties(spherecast PROPERTIES
  POSITION_INDEPENDENT_CODE ON
  WINDOWS_EXPORT_ALL_SYMBOLS ON
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
spherecast_warnings(spherecast)

# Two Eigen-free files are built for vector units, and are entered only after a run-time check.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND NOT MSVC
   AND NOT CMAKE_OSX_ARCHITECTURES MATCHES "arm64")
  target_compile_definitions(spherecast PRIVATE SPHERECAST_X86)
  set_source_files_properties(cpp/src/kernels/avx2.cpp PROPERTIES
    COMPILE_OPTIONS "-mavx2;-mfma" SKIP_UNITY_BUILD_INCLUSION ON)
  set_source_files_properties(cpp/src/kernels/avx512.cpp PROPERTIES
    COMPILE_OPTIONS "-mavx512f" SKIP_UNITY_BUILD_INCLUSION ON)
endif()

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/spherecast)
write_basic_package_version_file(spherecastConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS spherecast EXPORT spherecastTargets)
install(DIRECTORY cpp/include/ TYPE INCLUDE)
install(EXPORT spherecastTargets NAMESPACE spherecast:: DESTINATION ${package_dir})
install(FILES cpp/spherecastConfig.cmake ${PROJECT_BINARY_DIR}/spherecastConfigVersion.cmake
        DESTINATION ${package_dir})
# The build folder is a package too, for find_package without an install.
export(EXPORT spherecastTargets NAMESPACE spherecast:: FILE spherecastTargets.cmake)
configure_file(cpp/spherecastConfig.cmake spherecastConfig.cmake COPYONLY)

if(SPHERECAST_PYTHON)
  add_subdirectory(cpp/bindings)
endif()
if(SPHERECAST_TESTS)
  enable_testing()
  add_subdirectory(cpp/tests)
endif()
