# Kolloid for a CPU, built from this checkout:
#   spack --env spack/environments/cpu install
spack:
  repos:
    kolloid: ../../spack_repo/kolloid
  specs:
    - kolloid@main +openmp ~cuda
  develop:
    kolloid:
      spec: kolloid@=main
      path: ../../..
  concretizer:
    unify: true
  view: true
