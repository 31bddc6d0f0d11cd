global using FcrController.Judge.Activation;
global using FcrController.Judge.Measurements;
