global using FcrController.Judge.Activation;
global using FcrController.Judge.Availability;
global using FcrController.Judge.Delivery;
global using FcrController.Judge.Envelope;
global using FcrController.Judge.Measurements;
global using FcrController.Judge.Prequalification;
