# One module a method, so that a page downloads only the method in use.
foreach(method ${methods})
  add_executable(${method} bindings.cpp)
  target_compile_definitions(${method} PRIVATE ANNULI_METHOD=${method}_method)
  target_link_libraries(${method} PRIVATE core_${method})
  target_link_options(${method} PRIVATE -Os -fwasm-exceptions --bind -sMODULARIZE -sEXPORT_ES6 -sUSE_ES6_IMPORT_META=0
                      -sALLOW_MEMORY_GROWTH -sENVIRONMENT=web,worker -sDYNAMIC_EXECUTION=0 -sFILESYSTEM=0
                      -sINCOMING_MODULE_JS_API=instantiateWasm)
endforeach()
