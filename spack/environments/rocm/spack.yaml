# Kolloid for an AMD GPU, built from this checkout:
#   spack --env spack/environments/rocm install
# amdgpu_target is gfx908 for an MI100, gfx90a for an MI250X and gfx942 for an MI300.
spack:
  repos:
    kolloid: ../../spack_repo/kolloid
  specs:
    - kolloid@main ~openmp +rocm amdgpu_target=gfx90a
  develop:
    kolloid:
      spec: kolloid@=main
      path: ../../..
  concretizer:
    unify: true
  view: true
