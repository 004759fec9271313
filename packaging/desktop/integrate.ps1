# Gives this folder's DAGmap View a Start menu entry and its file types, for this user. -Remove undoes that.
param([switch]$Remove)
$ErrorActionPreference = "Stop"
$program = Join-Path $PSScriptRoot "DAGmap View.exe"
$link = Join-Path ([Environment]::GetFolderPath("Programs")) "DAGmap View.lnk"
$classes, $kind = "HKCU:\Software\Classes", "DAGmapView.File"
$endings = ".dagmap", ".obo", ".keg", ".sif"

if ($Remove) {
    Remove-Item $link, "$classes\$kind" -Recurse -ErrorAction SilentlyContinue
    foreach ($ending in $endings) {
        Remove-ItemProperty "$classes\$ending\OpenWithProgids" $kind -ErrorAction SilentlyContinue
    }
    return
}
$shortcut = (New-Object -ComObject WScript.Shell).CreateShortcut($link)
$shortcut.TargetPath = $program
$shortcut.Save()
New-Item "$classes\$kind\shell\open\command" -Value "`"$program`" `"%1`"" -Force | Out-Null
New-Item "$classes\$kind\DefaultIcon" -Value "$program,0" -Force | Out-Null
foreach ($ending in $endings) {
    $key = "$classes\$ending\OpenWithProgids"
    if (-not (Test-Path $key)) { New-Item $key -Force | Out-Null }
    Set-ItemProperty $key $kind ""
}
