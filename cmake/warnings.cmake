option(SPHERECAST_WERROR "Treat compiler warnings as errors" OFF)

function(spherecast_warnings target)
  if(MSVC)
    target_compile_options(${target} PRIVATE /W3 $<$<BOOL:${SPHERECAST_WERROR}>:/WX>)
  else()
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion
                           -Wno-sign-conversion $<$<BOOL:${SPHERECAST_WERROR}>:-Werror>)
  endif()
endfunction()
