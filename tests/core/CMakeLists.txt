add_library(catch_main OBJECT main.cpp)
target_compile_options(catch_main PRIVATE -O0)

add_library(core_inference ALIAS core_common)

foreach(part common inference ${methods})
  file(GLOB sources CONFIGURE_DEPENDS ${part}/*.cpp)
  add_executable(tests_${part} ${sources})
  target_include_directories(tests_${part} PRIVATE .)
  target_compile_options(tests_${part} PRIVATE -O1)
  target_link_libraries(tests_${part} PRIVATE catch_main core_${part})
  add_test(NAME ${part} COMMAND tests_${part})
endforeach()
