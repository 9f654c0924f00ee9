# Installs BUILD into a folder of its own, and builds and runs this project against that.
set(work ${BUILD}/test/released)
file(REMOVE_RECURSE ${work})
foreach(step
    "--install;${BUILD};--prefix;${work}/prefix"
    "-S;${CMAKE_CURRENT_LIST_DIR};-B;${work}/build;-G;${GENERATOR};-DCMAKE_PREFIX_PATH=${work}/prefix"
    "--build;${work}/build")
  execute_process(COMMAND ${CMAKE_COMMAND} ${step} OUTPUT_QUIET COMMAND_ERROR_IS_FATAL ANY)
endforeach()
execute_process(COMMAND ${work}/build/program
  WORKING_DIRECTORY ${CMAKE_CURRENT_LIST_DIR}/../apps/stored/0.1.0 COMMAND_ERROR_IS_FATAL ANY)
