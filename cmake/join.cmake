# Reading headers costs most of the time that a small file takes to compile or to lint. So the
# sources of a folder are compiled as one, and their private names must differ.

# Sets RESULT to small files under generated/NAME that each include the SOURCES of one folder, down
# to the second level. Each begins with PREAMBLE.
function(bowshock_join name preamble sources result)
  get_filename_component(root ${CMAKE_CURRENT_FUNCTION_LIST_DIR} DIRECTORY)
  set(folders)
  foreach(source IN LISTS sources)
    file(RELATIVE_PATH source ${root} ${source})
    string(REGEX REPLACE "^([^/]+(/[^/]+)?)/.*" "\\1" folder ${source})
    string(REPLACE "/" "_" folder ${folder})
    # The kernels' headers cost the most, and the residual takes as long as all the others.
    if(folder MATCHES ^kernels AND NOT folder STREQUAL kernels_residual)
      set(folder kernels)
    endif()
    list(APPEND folders ${folder})
    string(APPEND includes_${folder} "#include \"${source}\"\n")
  endforeach()
  list(REMOVE_DUPLICATES folders)
  set(files)
  foreach(folder IN LISTS folders)
    string(REGEX REPLACE "^kernels_" "" stem ${folder})
    set(file ${CMAKE_CURRENT_BINARY_DIR}/generated/${name}/${stem}.cpp)
    file(CONFIGURE OUTPUT ${file} CONTENT "${preamble}${includes_${folder}}")
    list(APPEND files ${file})
  endforeach()
  set(${result} ${files} PARENT_SCOPE)
endfunction()
