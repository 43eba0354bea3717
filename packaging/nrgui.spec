# The one PyInstaller description, for every system. `build.py` runs it.
import sys

sys.path.insert(0, SPECPATH)

import app_icons
import contents
import notices
from product import BUILD, FROZEN, IDENTIFIER, PACKAGING, ROOT, VERSION

analysis = Analysis(
    [str(PACKAGING / "launch.py")],
    pathex=[str(ROOT)],
    datas=[(str(ROOT / "resources"), "nrgui/resources"), (str(ROOT / "docs"), "nrgui/docs")],
    binaries=contents.solver_libraries(),
    hiddenimports=contents.engine_modules(),
    excludes=contents.UNUSED_MODULES,
)
binaries, datas = contents.trimmed(analysis.binaries, analysis.datas)
datas.append(("nrgui/resources/THIRD-PARTY-NOTICES.txt", str(notices.write(binaries)), "DATA"))
datas += contents.kernels()
modules, icon = PYZ(analysis.pure), app_icons.for_this_system(BUILD)


def program(name, console):
    return EXE(modules, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon, upx=False)


programs = [program("nrgui", console=sys.platform != "darwin")]
if sys.platform == "win32":  # there a program either has a console or cannot print, so it gets one of each
    programs.append(program("nrguiw", console=False))
folder = COLLECT(*programs, binaries, datas, name="nrgui", upx=False)

if sys.platform == "linux":
    contents.strip(FROZEN)
if sys.platform == "darwin":
    plan = f"{IDENTIFIER}.plan"
    BUNDLE(
        folder,
        name="nrgui.app",
        icon=icon,
        bundle_identifier=IDENTIFIER,
        version=VERSION,
        info_plist={
            "LSMinimumSystemVersion": "14.0",  # as the pinned libraries need, with Apple silicon
            "LSArchitecturePriority": ["arm64"],
            "NSHighResolutionCapable": True,
            "CFBundleDocumentTypes": [
                {"CFBundleTypeName": "nrgui plan", "CFBundleTypeRole": "Editor", "LSHandlerRank": "Owner", "LSItemContentTypes": [plan]}
            ],
            "UTExportedTypeDeclarations": [
                {
                    "UTTypeIdentifier": plan,
                    "UTTypeDescription": "nrgui plan",
                    "UTTypeConformsTo": ["public.json"],
                    "UTTypeTagSpecification": {"public.filename-extension": ["nrplan"]},
                }
            ],
        },
    )
