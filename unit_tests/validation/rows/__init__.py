"""The rows of the validation table, in the page's order.

A row's docstring is its title and its method on the page. With `runner.small` a row takes fewer
points or a smaller box, and keeps its tolerances.
"""

from __future__ import annotations

from collections.abc import Callable

from ..results import Result
from ..runs import Runner
from . import (
    arrays,
    bijels,
    capillarity,
    driven_flows,
    drops,
    ellipsoids,
    friction,
    morphology,
    moving_spheres,
    near_field,
    particle_forces,
    plane_flows,
    rheology,
    stages,
    suspensions,
    thermal,
    wetting,
)

ROWS: dict[str, Callable[[Runner], Result]] = {
    row.__name__: row
    for row in (
        plane_flows.shear_wave,
        plane_flows.channel_flow,
        plane_flows.two_layers,
        plane_flows.oscillating_wall,
        drops.laplace,
        drops.spurious_currents,
        drops.unequal_densities,
        drops.drop_in_shear,
        suspensions.conservation,
        suspensions.momentum,
        arrays.drag,
        arrays.torque,
        arrays.permeability,
        arrays.einstein,
        moving_spheres.galilean,
        near_field.neck_pressure,
        near_field.lubrication,
        particle_forces.tangential_lubrication,
        friction.rolling_sphere,
        friction.adhesion,
        moving_spheres.settling,
        particle_forces.magnetic_sphere,
        particle_forces.dipole_pair,
        particle_forces.pair_potentials,
        particle_forces.squirmer,
        ellipsoids.rod_friction,
        ellipsoids.jeffery_orbit,
        ellipsoids.rod_contact,
        ellipsoids.swimming_rod,
        ellipsoids.rod_tilt,
        wetting.drop_on_wall,
        wetting.sphere_on_interface,
        wetting.janus,
        wetting.dry_pits,
        stages.switched_wetting,
        capillarity.capillary_wave,
        capillarity.pull_off,
        capillarity.drop_with_sphere,
        driven_flows.rising_drop,
        driven_flows.entry_pressure,
        driven_flows.relative_permeability,
        driven_flows.drop_at_outlet,
        driven_flows.drainage,
        thermal.thermal_fluid,
        thermal.brownian_sphere,
        stages.chain_of_snapshots,
        thermal.thermal_waves,
        thermal.barometric_profile,
        rheology.sheared_array,
        rheology.random_suspension,
        friction.shear_thickening,
        rheology.emulsion_stress,
        rheology.drop_on_plane,
        rheology.sphere_through_plane,
        stages.staged_flow,
        suspensions.dense_suspension,
        suspensions.colloids_in_pack,
        morphology.gyroid_morphology,
        morphology.closed_shapes,
        bijels.first_bijel,
        bijels.arrested_bijel,
        bijels.bijel,
        bijels.finer_bijel,
        ellipsoids.bijel_of_rods,
        rheology.bijel_moduli,
    )
}
