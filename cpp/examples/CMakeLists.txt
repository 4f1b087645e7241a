# A project of its own, as yours would be.
cmake_minimum_required(VERSION 3.21)
project(forecast_csv LANGUAGES CXX)

set(SPHERECAST_CHECKOUT "" CACHE PATH "Build spherecast from this folder instead of finding it")
if(SPHERECAST_CHECKOUT)
  add_subdirectory(${SPHERECAST_CHECKOUT} spherecast)
else()
  find_package(spherecast 0.1 REQUIRED)
endif()

add_executable(forecast_csv forecast_csv.cpp)
target_link_libraries(forecast_csv PRIVATE spherecast::spherecast)
