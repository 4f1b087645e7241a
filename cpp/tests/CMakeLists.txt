find_package(doctest 2.4 REQUIRED CONFIG)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(spherecast_tests ${sources})
target_include_directories(spherecast_tests PRIVATE ../src)
target_link_libraries(spherecast_tests PRIVATE spherecast::spherecast doctest::doctest Threads::Threads)
target_compile_definitions(spherecast_tests PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
# The library does the heavy work; optimising the tests would only slow the build.
target_compile_options(spherecast_tests PRIVATE $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O0>)
spherecast_warnings(spherecast_tests)
add_test(NAME core COMMAND spherecast_tests)
