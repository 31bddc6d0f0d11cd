using System.Runtime.CompilerServices;

[assembly: System.Reflection.AssemblyVersion("0.1.0.0")]
[assembly: InternalsVisibleTo("FcrController.Site")]
[assembly: InternalsVisibleTo("FcrController.Esp32")]
[assembly: InternalsVisibleTo("FcrController.SelfTest")]
