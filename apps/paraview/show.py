"""Draws a run's interface, with its particles and its geometry, in ParaView.

pvpython show.py out                    a window to turn with the mouse
pvpython show.py out --png figure.png   a picture
pvpython show.py out --movie film.avi   all the snapshots as a film
pvpython show.py out --fluid red        one fluid alone, as a solid body
pvpython show.py out --chains           the force chains, from a run with output.contacts
paraview --script=show.py               the full application, started in the output folder
"""

from __future__ import annotations

import argparse
import math
import sys
from pathlib import Path
from typing import Any

from paraview import simple

RED = (0.80, 0.20, 0.20)
BLUE = (0.22, 0.47, 0.78)
GOLD = (0.94, 0.75, 0.24)
GREY = (0.60, 0.60, 0.60)


def show(source: Any, view: Any, colour: tuple[float, ...], opacity: float = 1) -> Any:
    display = simple.Show(source, view)
    display.ColorArrayName = ["POINTS", ""]
    display.AmbientColor = display.DiffuseColor = list(colour)
    display.Ambient, display.Diffuse, display.Opacity = 0.15, 0.9, opacity
    return display


def formula(source: Any, name: str, expression: str) -> Any:
    return simple.Calculator(
        registrationName=name, Input=source, ResultArrayName=name, Function=expression
    )


def show_interface(fluid: Any, view: Any) -> None:
    """Each side of the surface has the colour of the fluid behind it, so a red drop is red."""
    marked = formula(fluid, "in_solid", "min(solid, 1)")
    contour = simple.Contour(Input=marked, ContourBy=["POINTS", "phase"], Isosurfaces=[0])
    # The phase means nothing between solid sites.
    wetted = simple.Threshold(
        Input=contour, Scalars=["POINTS", "in_solid"], LowerThreshold=0, UpperThreshold=0.95
    )
    wetted.AllScalars = 0
    display = show(simple.ExtractSurface(registrationName="interface", Input=wetted), view, RED)
    display.BackfaceRepresentation = "Surface"
    display.BackfaceAmbientColor = display.BackfaceDiffuseColor = list(BLUE)


def show_one_fluid(fluid: Any, view: Any, name: str) -> None:
    """What it fills, cut off at the box's faces."""
    sign, colour = {"red": (1, RED), "blue": (-1, BLUE)}[name]
    depth = formula(fluid, "depth", f"{sign} * phase * (1 - min(solid, 1)) - 0.5 * min(solid, 1)")
    body = simple.Clip(Input=depth, ClipType="Scalar", Scalars=["POINTS", "depth"], Invert=0)
    body.Value = 0
    surface = simple.Smooth(Input=simple.ExtractSurface(Input=body), NumberofIterations=200)
    show(simple.GenerateSurfaceNormals(registrationName=name, Input=surface), view, colour)


def show_middle_slice(fluid: Any, view: Any, field: str, sides: list[int]) -> None:
    """For one fluid, and for a box too thin to hold a surface."""
    source = fluid
    if min(sides) > 1:
        source = simple.Slice(registrationName="slice", Input=fluid)
        source.SliceType.Origin = [side // 2 + 0.5 - 1e-3 for side in sides]
        source.SliceType.Normal = [0, 1, 0]
    display = simple.Show(source, view)
    display.Representation = "Surface"
    display.Ambient, display.Diffuse = 1, 0  # unlit, to match the colour bar
    simple.ColorBy(display, ("POINTS", field))
    display.RescaleTransferFunctionToDataRange(False, True)
    display.SetScalarBarVisibility(view, True)
    bar = simple.GetScalarBar(simple.GetColorTransferFunction(field), view)
    bar.TitleColor = bar.LabelColor = [0, 0, 0]
    bar.AutoOrient, bar.Orientation, bar.WindowLocation = 0, "Horizontal", "Upper Center"


def show_geometry(fluid: Any, view: Any) -> None:
    marked = formula(fluid, "in_geometry", "solid * (2 - solid)")  # 0 in a particle too
    surface = simple.Contour(
        registrationName="geometry",
        Input=marked,
        ContourBy=["POINTS", "in_geometry"],
        Isosurfaces=[0.5],
    )
    surface.UpdatePipeline(view.ViewTime)
    if surface.GetDataInformation().GetNumberOfCells() > 0:
        show(surface, view, GREY, opacity=0.4)


def show_particles(file: Path, view: Any, scale: float = 1) -> None:
    particles = simple.XDMFReader(registrationName="particles", FileNames=[str(file)])
    particles.UpdatePipeline(view.ViewTime)
    # Instances of one sphere, so that a million of them take no more memory than their centres.
    display = show(particles, view, GOLD)
    display.Representation = "3D Glyphs"
    display.GlyphType = "Sphere"
    display.GlyphType.Radius = 1
    many = particles.GetDataInformation().GetNumberOfPoints() > 20000
    display.GlyphType.ThetaResolution = display.GlyphType.PhiResolution = 10 if many else 28
    display.Scaling, display.ScaleMode, display.ScaleFactor = 1, "Magnitude", scale
    display.SelectScaleArray = "radius"
    if "semi_axes" in particles.PointData.keys():  # noqa: SIM118 (not a dict)
        display.ScaleMode, display.SelectScaleArray = "Vector Components", "semi_axes"
        display.Orient, display.OrientationMode = 1, "Quaternion"
        display.SelectOrientationVectors = "orientation"
    display.Specular, display.SpecularPower = 0.3, 30


def show_chains(file: Path, view: Any) -> None:
    """A tube from centre to centre for each contact, whose section goes as its normal force."""
    contacts = simple.XDMFReader(registrationName="contacts", FileNames=[str(file)])
    contacts.UpdatePipeline(view.ViewTime)
    information = contacts.GetDataInformation()
    if information.GetNumberOfCells() == 0:
        return
    # The strongest is a third as thick as the first contact is long.
    strongest = contacts.CellData["normal_force"].GetRange()[1]
    lines = simple.servermanager.Fetch(contacts)
    widest = math.dist(lines.GetPoint(0), lines.GetPoint(1)) / 6
    at_ends = simple.CellDatatoPointData(Input=simple.ExtractSurface(Input=contacts))
    sized = formula(at_ends, "tube_radius", f"{widest} * sqrt(normal_force / {strongest})")
    tubes = simple.Tube(registrationName="chains", Input=sized, NumberofSides=12)
    tubes.Scalars, tubes.VaryRadius = ["POINTS", "tube_radius"], "By Absolute Scalar"
    show(tubes, view, RED)


def aim(view: Any, sides: list[int]) -> None:
    """From above a corner with z up, or face on to a box one site thick."""
    centre = [side / 2 for side in sides]
    towards = [0.45, -0.8, 0.4] if min(sides) > 1 else [0.0, 0.0, 0.0]
    if min(sides) == 1:
        towards[sides.index(1)] = -1 if sides.index(1) == 1 else 1
    distance = 2.1 * math.hypot(*sides)  # the box's bounding sphere fills a view of 30 degrees
    view.CameraFocalPoint = view.CenterOfRotation = centre
    view.CameraPosition = [c + distance * t for c, t in zip(centre, towards)]
    view.CameraViewUp = [0, 1, 0] if towards[2] == 1 else [0, 0, 1]


def in_application(view: Any) -> bool:
    """The full application sizes its own windows, and runs its own event loop."""
    interactor = view.GetInteractor()
    return interactor is not None and bool(interactor.IsA("QVTKInteractor"))


def draw(
    directory: Path, step: int | None = None, only: str | None = None, chains: bool = False
) -> Any:
    """Builds the scene at `step`, or else at the last snapshot, and returns its view."""
    series = directory.resolve() / "fluid.xmf"
    if not series.is_file():
        raise ValueError(f"{series} is missing. Give the folder of a run that wrote snapshots.")
    if chains and not series.with_name("contacts.xmf").is_file():
        raise ValueError("--chains needs a run with `output.contacts: true`. Leave it out.")
    fluid = simple.XDMFReader(registrationName="fluid", FileNames=[str(series)])
    fluid.UpdatePipelineInformation()
    times = fluid.TimestepValues
    # ParaView gives a lone time as a number.
    steps = [round(time) for time in ([times] if isinstance(times, float) else times)]
    if step is None:
        step = steps[-1]
    if step not in steps:
        raise ValueError(f"there is no snapshot at step {step}. Choose one of {steps}.")

    view = simple.GetActiveViewOrCreate("RenderView")
    view.UseColorPaletteForBackground, view.Background = 0, [1, 1, 1]
    view.OrientationAxesVisibility = 0
    if not in_application(view):
        view.ViewSize = [800, 800]
    scene = simple.GetAnimationScene()
    scene.UpdateAnimationUsingDataTimeSteps()
    scene.AnimationTime = view.ViewTime = step
    fluid.UpdatePipeline(step)
    sides = [round(high + 0.5) for high in fluid.GetDataInformation().GetBounds()[1::2]]

    fields = fluid.PointData.keys()
    if "solid" not in fields:  # output.fields may leave any out
        fluid = formula(fluid, "solid", "0")
    if only and ("phase" not in fields or min(sides) == 1):
        raise ValueError(
            "--fluid needs two fluids and their phase, in a box over one site thick. Leave it out."
        )
    if chains:
        show_chains(series.with_name("contacts.xmf"), view)
    elif only:
        show_one_fluid(fluid, view, only)
    elif "phase" not in fields:
        field = next(name for name in ("velocity", "density", "solid") if name in fields)
        show_middle_slice(fluid, view, field, sides)
    elif min(sides) == 1:
        show_middle_slice(fluid, view, "phase", sides)
    else:
        show_interface(fluid, view)
    show_geometry(fluid, view)
    if not only and series.with_name("particles.xmf").is_file():
        show_particles(series.with_name("particles.xmf"), view, scale=0.3 if chains else 1)
    box = simple.Box(registrationName="box", Center=[side / 2 for side in sides])
    box.XLength, box.YLength, box.ZLength = sides
    show(box, view, (0.3, 0.3, 0.3)).Representation = "Outline"

    simple.Render(view)  # the first rendering resets the camera
    aim(view, sides)
    simple.Render(view)
    return view


def save_film(file: Path, view: Any, side: int, rate: int) -> bool:
    """A frame for each snapshot. The particles have times of their own, between those."""
    scene = simple.GetAnimationScene()
    fluid = simple.FindSource("fluid")
    scene.TimeKeeper.SuppressedTimeSources = [
        source for source in simple.GetSources().values() if source != fluid
    ]
    scene.PlayMode = "Snap To TimeSteps"
    return bool(simple.SaveAnimation(str(file), view, ImageResolution=[side, side], FrameRate=rate))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("directory", type=Path, nargs="?", default=Path(), help="an output folder")
    parser.add_argument("--step", type=int, help="of a snapshot (default: the last)")
    subject = parser.add_mutually_exclusive_group()
    subject.add_argument("--fluid", choices=["red", "blue"], help="draw just this fluid")
    subject.add_argument("--chains", action="store_true", help="draw the contacts' forces")
    product = parser.add_mutually_exclusive_group()
    product.add_argument("--png", type=Path, help="write this picture, and open no window")
    product.add_argument("--movie", type=Path, help="write this film, an .avi, likewise")
    parser.add_argument("--rate", type=int, help="the film's frames a second (default: 10)")
    parser.add_argument("--size", type=int, default=1000, help="the picture's side in pixels")
    options = parser.parse_args()
    if not 16 <= options.size <= 16384:
        parser.error("--size must be from 16 to 16384")
    if options.png and (options.png.suffix != ".png" or not options.png.parent.is_dir()):
        parser.error("--png must end in .png, in a folder that exists")
    if options.movie:
        # ParaView 5.11 crashes as it writes an .ogv.
        if options.movie.suffix != ".avi" or not options.movie.parent.is_dir():
            parser.error("--movie must end in .avi, in a folder that exists")
        if options.step is not None or options.size % 4:
            parser.error("a film has every step, and a --size that is a multiple of 4")
    if options.rate is not None and not (options.movie and 1 <= options.rate <= 100):
        parser.error("--rate is for --movie, and must be from 1 to 100")
    try:
        view = draw(options.directory, options.step, options.fluid, options.chains)
    except ValueError as error:
        parser.error(str(error))
    if options.movie:
        if not save_film(options.movie, view, options.size, options.rate or 10):
            sys.exit(f"cannot write {options.movie}")
    elif options.png is None:
        if not in_application(view):
            simple.Interact(view)
    elif not simple.SaveScreenshot(str(options.png), view, ImageResolution=[options.size] * 2):
        sys.exit(f"cannot write {options.png}")


if __name__ == "__main__":
    main()
