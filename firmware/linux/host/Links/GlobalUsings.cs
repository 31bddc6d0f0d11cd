global using FcrController.SystemCalls;
